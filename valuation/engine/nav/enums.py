"""The codes that operations, statements and the movement of NAV share."""

from enum import StrEnum


class Measure(StrEnum):
    """The basis on which a holding or a loan is carried."""

    FAIR_VALUE = "fair_value"
    AMORTISED_COST = "amortised_cost"
    COST = "cost"


# What an operation may choose. Cost is chosen by the valuation rules, for a whole category of issuers.
CHOSEN_MEASURES = (Measure.FAIR_VALUE, Measure.AMORTISED_COST)


class Item(StrEnum):
    """The kind of a statement's line, in the order of a statement: assets, then liabilities."""

    BANK_CASH = "bank_cash"
    BROKER_CASH = "broker_cash"
    DEPOSIT = "deposit"
    CERTIFICATE = "deposit_certificate"
    SECURITY = "security"
    PROPERTY = "property"
    REPO_LENT = "repo_lent"
    COUPON = "coupon"
    PRINCIPAL = "principal"
    REDEMPTION = "redemption"
    DIVIDEND = "dividend"
    INTEREST = "interest"
    FROZEN_CASH = "frozen_cash"
    UNSETTLED_SALE = "unsettled_sale"
    PREPAYMENT = "prepayment"
    OTHER_CLAIM = "other_claim"
    REPO_BORROWED = "repo_borrowed"
    UNSETTLED_PURCHASE = "unsettled_purchase"
    ADVANCE = "advance"
    FEE = "fee"
    TAX = "tax"
    PAYOUT = "payout"
    OTHER_DEBT = "other_debt"


HOLDINGS = (Item.CERTIFICATE, Item.SECURITY)


LIABILITIES = frozenset(list(Item)[list(Item).index(Item.REPO_BORROWED) :])


class MovementReason(StrEnum):
    """A reason why NAV changed between two dates."""

    MONEY = "money"
    INCOME = "income"
    PRICES = "prices"
    CURRENCY = "currency"
    IMPAIRMENT = "impairment"
    EXPENSES = "expenses"
    CORRECTIONS = "corrections"
