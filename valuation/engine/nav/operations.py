"""An operation, as the engine reads it."""

import datetime
from decimal import Decimal
from typing import NamedTuple

from core.engine.decimals import ZERO
from market.engine.bonds import KOPECKS
from market.engine.enums import ROUBLE
from valuation.engine.nav.enums import Measure
from valuation.engine.nav.operation_spec import (
    OperationSpec,
)
from valuation.engine.nav.operation_types import OperationType, spec_of


class Operation(NamedTuple):
    """One entry in a portfolio's books, whose effects are given by its `spec`.

    Securities, parties and properties are named by their codes. A blank account is the portfolio's own at its bank.

    `counter_amount` is what an exchange buys, or what income in another currency settles in the security's own.
    `principal` and `opened` are those of a deposit that was assigned to the fund, and `returned` is what came back
    where that is not the agreed sum. A loan keeps the `interest_places` of the rules in force when it began.
    """

    id: str
    date: datetime.date
    type: OperationType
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

    @property
    def spec(self) -> OperationSpec:
        return spec_of(self.type)

    def is_paid(self, day: datetime.date) -> bool:
        return self.paid is not None and self.paid <= day
