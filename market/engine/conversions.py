"""The exchange of one security for another, as in a merger."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from core.engine.ratios import Ratio


@dataclass(frozen=True, slots=True)
class Conversion:
    """What is held of `source` at the end of the day before `date` becomes `ratio` times as much of `successor`.

    A fraction of a new unit is paid for by `fraction_due`, at `fraction_price` for a whole one, unless the successor
    `keeps_fractions`, as a fund's units do.
    """

    date: datetime.date
    source: str
    successor: str
    ratio: Decimal
    fraction_price: Decimal | None = None
    fraction_due: datetime.date | None = None
    keeps_fractions: bool = False

    def new_units(self, old: Decimal) -> Decimal:
        return Ratio.of(self.ratio).times(old)
