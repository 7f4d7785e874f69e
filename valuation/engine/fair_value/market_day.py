"""A date's market together with the rules then in force."""

from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.result import Spread
from valuation.engine.fair_value.spreads import spread_of
from valuation.engine.rules import Rules


class Day:
    """A date's market under the rules then in force. Each group's spread is worked out once for all its bonds."""

    def __init__(self, market: Market, rules: Rules) -> None:
        self.date = market.date
        self.market = market
        self.rules = rules
        self._spreads: dict[str, Spread] = {}

    def spread(self, group: str) -> Spread:
        if group not in self._spreads:
            self._spreads[group] = spread_of(group, self.market, self.rules.spreads)
        return self._spreads[group]
