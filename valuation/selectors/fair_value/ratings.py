"""The ratings that a version of the rules reads."""

from market.engine.ratings import RatingHistory
from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.spreads import grouping_of
from valuation.engine.rules import SpreadRules


def ratings_under(rules: SpreadRules, opinions: RatingHistory, market: Market) -> RatingHistory:
    """Return a security's ratings, without any that the rules do not use and that would hide one which they do."""
    return opinions.for_methodology(rules.agencies, lambda each: grouping_of(each, market, rules).group)
