"""The frozen document from which a NAV can be recalculated with no database."""

from dataclasses import dataclass, replace
from decimal import Decimal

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

    def confirms(self, earlier: "NavEvidence") -> bool:
        """Say whether these facts and rules give an earlier statement again.

        A later edition may word a line otherwise, which is no change while every line keeps its value.
        """
        if self.rules != earlier.rules or _values(self.result) != _values(earlier.result):
            return False
        if self.books.edition == earlier.books.edition:
            return self.result == earlier.result
        return replace(self, books=replace(self.books, edition=earlier.books.edition)).recalculated() == earlier.result


def _values(statement: Statement) -> dict[str, Decimal | None]:
    return {line.key: line.value for line in statement.lines if line.value != 0}
