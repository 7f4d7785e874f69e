"""A net asset value, line by line."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from core.engine.notes import Note
from core.engine.records import quick_init
from valuation.engine.fair_value.result import PriceType
from valuation.engine.nav.enums import LIABILITIES, Item, Measure


@quick_init
@dataclass(frozen=True, slots=True)
class StatementLine:
    """One asset or liability in a statement.

    `amount` is in the line's currency, and `value` in roubles. Where either is None, `stop` says what is missing. `key`
    is the same for the same line on another day. `owed` is what a claim would be worth were it not impaired, and
    `days_left` how many more working days it may stay unpaid.
    """

    key: str
    item: Item
    currency: str
    amount: Decimal | None
    rate: Decimal | None = None
    value: Decimal | None = None
    stop: Note | None = None
    security: str = ""
    party: str = ""
    operation: str = ""
    estate: str = ""
    quantity: Decimal | None = None
    price: Decimal | None = None
    accrued: Decimal | None = None
    type: PriceType | None = None
    measure: Measure | None = None
    due: datetime.date | None = None
    impaired: bool = False
    owed: Decimal | None = None
    days_left: int | None = None
    notes: tuple[Note, ...] = ()

    @property
    def is_liability(self) -> bool:
        return self.item in LIABILITIES


@dataclass(frozen=True, slots=True)
class Statement:
    """A portfolio's lines and totals on one day.

    A total is None while any of its lines has no value. `problems` are reported, and stop nothing by themselves.
    """

    lines: tuple[StatementLine, ...]
    assets: Decimal | None
    liabilities: Decimal | None
    nav: Decimal | None
    problems: tuple[Note, ...] = ()

    @property
    def missing(self) -> tuple[Note, ...]:
        stops = [line.stop for line in self.lines if line.stop]
        return tuple(stop for position, stop in enumerate(stops) if stop not in stops[:position])
