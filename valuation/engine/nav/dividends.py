"""When a dividend, or income on units, is recognised. The right to it always comes from holding on the record date."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from core.engine.decimals import ZERO
from market.engine.enums import SecurityType
from valuation.engine.rules import IncomeDate, Rules


@dataclass(frozen=True, slots=True)
class Recognition:
    """The `date` on which the rules recognise a dividend in place of its record date, and the `basis` for it."""

    record: datetime.date
    date: datetime.date
    basis: IncomeDate

    @property
    def due(self) -> datetime.date:
        """The day on which it falls due, which is never before the record date."""
        return max(self.record, self.date)


@dataclass(frozen=True, slots=True)
class Dividend:
    """A dividend on one share, net of the `tax` withheld. `number` is its place among those of its record date."""

    record: datetime.date
    value: Decimal
    currency: str
    number: int = 1
    tax: Decimal = ZERO
    recognition: Recognition | None = None

    @property
    def due(self) -> datetime.date:
        return self.recognition.due if self.recognition else self.record

    @property
    def order(self) -> tuple[datetime.date, int]:
        return self.record, self.number


def recognition_of(
    record: datetime.date,
    ex_date: datetime.date | None,
    notice_date: datetime.date | None,
    security_type: str,
    rules: Rules,
    *,
    foreign: bool,
) -> Recognition | None:
    """Return when a dividend is recognised, or None where the record date applies as a matter of course."""
    if security_type == SecurityType.FUND_UNIT:
        return Recognition(record, notice_date, IncomeDate.NOTICE) if notice_date and not foreign else None
    if not foreign or rules.foreign_dividends != IncomeDate.EX:
        return None
    return Recognition(record, ex_date or record, IncomeDate.EX if ex_date else IncomeDate.RECORD)
