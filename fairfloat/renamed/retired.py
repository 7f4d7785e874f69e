"""Released names that nothing in the project uses any more. `names.toml` leads to them."""

from valuation.engine.nav.enums import Item
from valuation.engine.nav.operation_types import OperationType, spec_of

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


ACQUISITIONS = (OperationType.BUY, OperationType.DELIVERY_IN)


DISPOSALS = (OperationType.SELL, OperationType.DELIVERY_OUT)


UNPAID = {
    OperationType.SELL: Item.UNSETTLED_SALE,
    OperationType.PROPERTY_SELL: Item.UNSETTLED_SALE,
    OperationType.INTEREST: Item.INTEREST,
    OperationType.CLAIM: Item.OTHER_CLAIM,
    OperationType.BUY: Item.UNSETTLED_PURCHASE,
    OperationType.PROPERTY_BUY: Item.UNSETTLED_PURCHASE,
    OperationType.FEE: Item.FEE,
    OperationType.TAX: Item.TAX,
    OperationType.PAYOUT: Item.PAYOUT,
    OperationType.DEBT: Item.OTHER_DEBT,
}


OWN_FIELDS = {each: spec_of(each).fields for each in OperationType}


ORDINARY_PERCENTS = ("percent", "capital_percent")
PREFERRED_PERCENTS = ("preferred_percent", "percent", "capital_percent")
