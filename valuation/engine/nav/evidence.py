"""The frozen document from which a NAV can be recalculated with no database."""

from dataclasses import dataclass

from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.market_day import Day
from valuation.engine.nav.books import Books
from valuation.engine.nav.statement import Statement
from valuation.engine.nav.strike import strike
from valuation.engine.rules import Rules

FORMAT = "fairfloat.nav/1"


@dataclass(frozen=True, slots=True)
class NavEvidence:
    """All that one portfolio's net asset value rests on. Each fair value in it has evidence of its own."""

    rules: Rules
    market: Market
    books: Books
    result: Statement
    format: str = FORMAT

    def recalculated(self) -> Statement:
        return strike(self.books, Day(self.market, self.rules))
