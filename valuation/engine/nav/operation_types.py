from enum import StrEnum


class OperationType(StrEnum):
    CONTRIBUTION = "contribution"
    WITHDRAWAL = "withdrawal"
    INCOME = "income"
    BUY = "buy"
    SELL = "sell"
    DELIVERY_IN = "delivery_in"
    DELIVERY_OUT = "delivery_out"
    DEPOSIT = "deposit"
    DEPOSIT_INTEREST = "deposit_interest"
    REPO_LEND = "repo_lend"
    REPO_BORROW = "repo_borrow"
    TRANSFER = "transfer"
    EXCHANGE = "exchange"
    INTEREST = "interest"
    CLAIM = "claim"
    FEE = "fee"
    TAX = "tax"
    PAYOUT = "payout"
    DEBT = "debt"
    PROPERTY_BUY = "property_buy"
    PROPERTY_SELL = "property_sell"


# Money moves on the operation's date.
MONEY_IN = (OperationType.CONTRIBUTION, OperationType.INCOME, OperationType.DEPOSIT_INTEREST, OperationType.REPO_BORROW)


MONEY_OUT = (
    OperationType.WITHDRAWAL,
    OperationType.DEPOSIT,
    OperationType.REPO_LEND,
    OperationType.TRANSFER,
    OperationType.EXCHANGE,
)


# A claim or a debt arises on the date, and money moves on `paid`, which may come first.
RECEIVABLE = (OperationType.SELL, OperationType.PROPERTY_SELL, OperationType.INTEREST, OperationType.CLAIM)


PAYABLE = (
    OperationType.BUY,
    OperationType.PROPERTY_BUY,
    OperationType.FEE,
    OperationType.TAX,
    OperationType.PAYOUT,
    OperationType.DEBT,
)


# Money moves on the date, and back with interest on `paid`.
LOANS = (OperationType.DEPOSIT, OperationType.REPO_LEND, OperationType.REPO_BORROW)


ACQUISITIONS = (OperationType.BUY, OperationType.DELIVERY_IN)


DISPOSALS = (OperationType.SELL, OperationType.DELIVERY_OUT)


DEALINGS = frozenset((*ACQUISITIONS, *DISPOSALS, OperationType.INCOME))
