"""The time between two net asset values of one portfolio, and the accounts in which its result is gathered."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal

from core.engine.decimals import ZERO, rounded
from valuation.engine.nav.books import Instrument, PartyStatus
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.statement import StatementLine


@dataclass(frozen=True, slots=True)
class Period:
    """The days after one statement through the next."""

    before: NavEvidence
    after: NavEvidence

    @property
    def start(self) -> datetime.date:
        return self.before.market.date

    @property
    def end(self) -> datetime.date:
        return self.after.market.date

    def __contains__(self, day: datetime.date | None) -> bool:
        return day is not None and self.start < day <= self.end

    def roubles(self, amount: Decimal | None, currency: str) -> Decimal:
        """Convert an amount at the closing rate, so that only the opening lines gain or lose by a change in it."""
        if not amount:
            return ZERO
        rules = self.after.rules
        return rounded(self.after.market.rates.roubles(amount, currency, rules.max_age), rules.line_places)

    def worth(self, lines: Iterable[StatementLine]) -> Decimal:
        """Return what some lines add to NAV, at the closing rate."""
        return sum((sign(line) * self.roubles(line.amount, line.currency) for line in lines), ZERO)

    def written_off(self, lines: Iterable[StatementLine]) -> Decimal:
        claims = [line for line in lines if line.owed is not None]
        return sum((self.roubles(line.owed, line.currency) for line in claims), ZERO) - self.worth(claims)

    def instrument(self, code: str) -> Instrument:
        return self.after.books.instruments.get(code) or self.before.books.instruments.get(code) or Instrument(code)

    def party(self, code: str) -> PartyStatus:
        return self.after.books.party(code)


@dataclass(slots=True)
class Account:
    """The lines of one thing owned or owed, at both ends of a period, and the roubles that operations put into it."""

    opening: list[StatementLine] = field(default_factory=list)
    closing: list[StatementLine] = field(default_factory=list)
    entries: list[tuple[Operation, Decimal]] = field(default_factory=list)

    def result(self, period: Period) -> Decimal:
        """Return what the account gained beyond what operations put into it."""
        put_in = sum((amount for _operation, amount in self.entries), ZERO)
        return period.worth(self.closing) - period.worth(self.opening) - put_in

    def newly_written_off(self, period: Period) -> Decimal:
        return period.written_off(self.closing) - period.written_off(self.opening)


def sign(line: StatementLine) -> int:
    return -1 if line.is_liability else 1
