"""What a portfolio does, and how each kind of operation moves its money."""

import datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from core.engine.decimals import ZERO
from market.engine.bonds import KOPECKS
from market.engine.enums import ROUBLE


class Type(StrEnum):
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


class Measure(StrEnum):
    FAIR_VALUE = "fair_value"
    AMORTISED_COST = "amortised_cost"
    COST = "cost"


# What an operation may choose. Cost is chosen by the valuation rules, for a whole category of issuers.
CHOSEN_MEASURES = (Measure.FAIR_VALUE, Measure.AMORTISED_COST)
# Money moves on the operation's date.
MONEY_IN = (Type.CONTRIBUTION, Type.INCOME, Type.DEPOSIT_INTEREST, Type.REPO_BORROW)
MONEY_OUT = (Type.WITHDRAWAL, Type.DEPOSIT, Type.REPO_LEND, Type.TRANSFER, Type.EXCHANGE)
# A claim or a debt arises on the date, and money moves on `paid`, which may come first.
RECEIVABLE = (Type.SELL, Type.PROPERTY_SELL, Type.INTEREST, Type.CLAIM)
PAYABLE = (Type.BUY, Type.PROPERTY_BUY, Type.FEE, Type.TAX, Type.PAYOUT, Type.DEBT)
# Money moves on the date, and back with interest on `paid`.
LOANS = (Type.DEPOSIT, Type.REPO_LEND, Type.REPO_BORROW)
ACQUISITIONS = (Type.BUY, Type.DELIVERY_IN)
DISPOSALS = (Type.SELL, Type.DELIVERY_OUT)
DEALINGS = frozenset((*ACQUISITIONS, *DISPOSALS, Type.INCOME))


class Operation(NamedTuple):
    """Securities, parties and properties are named by their codes. A blank account is the portfolio's own at its bank.

    `counter_amount` is what an exchange buys, or what income in another currency settles in the security's own.
    `principal` and `opened` are those of a deposit that was assigned to the fund, and `returned` is what came back
    where that is not the agreed sum. A loan keeps the `interest_places` of the rules in force when it began.
    """

    id: str
    date: datetime.date
    type: Type
    amount: Decimal
    currency: str = ROUBLE
    security: str = ""
    quantity: Decimal = ZERO
    counterparty: str = ""
    due: datetime.date | None = None
    paid: datetime.date | None = None
    rate: Decimal | None = None
    account: str = ""
    to_account: str = ""
    counter_amount: Decimal | None = None
    counter_currency: str = ""
    measure: Measure | None = None
    interest_months: int | None = None
    principal: Decimal | None = None
    opened: datetime.date | None = None
    returned: Decimal | None = None
    subordinated: bool = False
    deposit: str = ""
    estate: str = ""
    interest_places: int = KOPECKS

    def is_paid(self, day: datetime.date) -> bool:
        return self.paid is not None and self.paid <= day
