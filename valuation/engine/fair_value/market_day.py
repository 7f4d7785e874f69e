"""A date's market together with the rules then in force."""

from market.engine.ratings import RatingHistory
from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.result import Grouping, Spread
from valuation.engine.fair_value.spreads import grouping_of, spread_of
from valuation.engine.rules import Rules


class Day:
    """A date's market under the rules then in force. What many bonds share is worked out once."""

    def __init__(self, market: Market, rules: Rules) -> None:
        self.date = market.date
        self.market = market
        self.rules = rules
        self._spreads: dict[str, Spread] = {}
        self._groupings: dict[tuple[object, ...], Grouping] = {}

    def grouping(self, ratings: RatingHistory, chosen: str = "") -> Grouping:
        key = (chosen, *map(tuple, (ratings.issue, ratings.issuer, ratings.guarantor)))
        if (found := self._groupings.get(key)) is None:
            found = self._groupings[key] = grouping_of(ratings, self.market, self.rules.spreads, chosen)
        return found

    def spread(self, group: str) -> Spread:
        if group not in self._spreads:
            self._spreads[group] = spread_of(group, self.market, self.rules.spreads)
        return self._spreads[group]
