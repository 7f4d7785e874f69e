"""The evidence of a fair value: its input and its result as one document."""

from dataclasses import dataclass

from valuation.engine.fair_value.facts import Facts, Market
from valuation.engine.fair_value.ladder import fair_value
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import FairValue
from valuation.engine.rules import Rules

FORMAT = "fairfloat.fairvalue/1"


@dataclass(frozen=True, slots=True)
class Evidence:
    """All that one fair value rests on. It is recalculated with no database."""

    rules: Rules
    market: Market
    facts: Facts
    result: FairValue
    format: str = FORMAT

    def recalculated(self) -> FairValue:
        return fair_value(self.facts, Day(self.market, self.rules))
