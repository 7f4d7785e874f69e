"""A statement's lines, in the one form that both sides are compared in."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from core.engine import documents
from core.engine.decimals import ZERO, exact
from market.engine.enums import ROUBLE
from valuation.engine.nav.enums import LIABILITIES, Item, Measure
from valuation.engine.nav.statement import StatementLine


@dataclass(frozen=True, slots=True)
class ComparedLine:
    """A line of either side. `price` and `accrued` are of one unit, and together make its worth in `currency`.

    One that is `unvalued` is compared by its quantity alone, and its `value` is a zero that stands for nothing.
    """

    item: Item
    value: Decimal
    currency: str = ROUBLE
    security: str = ""
    estate: str = ""
    party: str = ""
    reference: str = ""
    due: datetime.date | None = None
    measure: Measure | None = None
    quantity: Decimal | None = None
    price: Decimal | None = None
    accrued: Decimal | None = None
    amount: Decimal | None = None
    rate: Decimal | None = None
    unvalued: bool = documents.added(False)

    @property
    def stated_value(self) -> Decimal | None:
        return None if self.unvalued else self.value

    @property
    def sign(self) -> int:
        return -1 if self.item in LIABILITIES else 1


@exact
def compared_lines(lines: Iterable[StatementLine]) -> tuple[ComparedLine, ...]:
    """Convert those of our statement's lines that have a value."""
    return tuple(
        ComparedLine(
            *(line.item, line.value, line.currency, line.security, line.estate, line.party, line.operation),
            due=line.due,
            measure=line.measure,
            quantity=line.quantity,
            price=None if line.price is None else line.price - (line.accrued or ZERO),
            accrued=line.accrued,
            amount=line.amount,
            rate=line.rate,
        )
        for line in lines
        if line.value is not None
    )


@exact
def net(entries: Iterable[ComparedLine]) -> Decimal:
    """Return assets less liabilities."""
    return sum((each.sign * each.value for each in entries), ZERO)
