"""The codes that the matching of payments shares with its storage."""

from enum import StrEnum


class Leg(StrEnum):
    """Which of an operation's movements of money is meant."""

    ON_DATE = "on_date"
    COUNTER = "counter"  # what a transfer or an exchange brings in
    PAID = "paid"


class Action(StrEnum):
    """What posting a payment does to the books."""

    LINK = "link"  # nothing: an operation already has this movement
    REDATE = "redate"  # an operation has it on another day, which is corrected
    SETTLE = "settle"  # an open claim, debt, trade or loan is marked as paid
    REPAY = "repay"  # a loan ends with another sum than was agreed
    ENTER = "enter"  # a new operation
    SKIP = "skip"  # nothing: the books have it in another way
