"""Rating groups and their credit spreads [appendix B]."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from statistics import median

from core.engine.decimals import ZERO, exact, ratio, rounded, total
from core.engine.notes import CannotCalculate
from market.engine.curve import Curve
from market.engine.enums import ROUBLE, Agency
from market.engine.indicators import duration_code, yield_code
from market.engine.ratings import RatingHistory, meets_floor
from valuation.engine.fair_value.discounting import YEAR
from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.result import Grouping, Spread
from valuation.engine.rules import CurveBase, GroupRules, SpreadRules

POINTS = 100  # in one percent


@dataclass(frozen=True, slots=True)
class IndexOverCurve:
    """One index on one day. `duration` is in days, and `rate` is the curve's at that duration."""

    index_yield: Decimal
    duration: Decimal
    curve: Curve
    rate: Decimal


def indicator_codes(groups: Iterable[GroupRules], rules: SpreadRules) -> list[str]:
    """Return the codes of the indicators that these groups' daily spreads read."""
    indices = [index for group in groups for index in group.indices]
    if rules.over_curve:
        return list(dict.fromkeys(code for index in indices for code in (yield_code(index), duration_code(index))))
    return list(dict.fromkeys((rules.government_index, *indices)))


def index_over_curve(index: str, day: date, market: Market, base: CurveBase) -> IndexOverCurve:
    """Return an index's yield on a day, with that day's curve rate at its duration."""
    index_yield, duration = market.indicator(yield_code(index), day), market.indicator(duration_code(index), day)
    term = ratio(duration, Decimal(YEAR), base.term_places)
    if term <= 0:
        raise CannotCalculate("no_indicator", code=duration_code(index), date=day)
    curve = market.curve_of(day, base.max_age)
    return IndexOverCurve(index_yield, duration, curve, curve.rate(term, base.rate_places))


@exact
def spread_on(day: date, group: GroupRules, market: Market, rules: SpreadRules) -> Decimal:
    """Return a group's daily spread, in basis points."""
    if rules.over_curve is None:
        yields = {code: market.indicator(code, day) for code in indicator_codes([group], rules)}
        return daily_spread(group, yields, rules.government_index)
    indices = [index_over_curve(index, day, market, rules.over_curve) for index in group.indices]
    return total(each.index_yield - each.rate for each in indices) * POINTS * group.multiplier / len(indices)


def daily_spreads(group: GroupRules, market: Market, rules: SpreadRules) -> dict[date, Decimal]:
    """Return the daily spreads that make up a group's median, oldest first."""
    return {day: spread_on(day, group, market, rules) for day in market.window(rules.days)}


@exact
def daily_spread(group: GroupRules, yields: Mapping[str, Decimal], government_index: str) -> Decimal:
    """Return a group's spread over the government index from one day's yields, in basis points."""
    excess = sum((yields[code] - yields[government_index] for code in group.indices), ZERO)
    return excess * POINTS * group.multiplier / len(group.indices)


@exact
def median_spread(daily: Sequence[Decimal], places: int) -> Decimal:
    return rounded(median(daily), places)


def spread_from_medians(own: Decimal, better: Decimal, epsilon: Decimal, *, is_worst: bool) -> Spread:
    """Return a group's median with its band. `better` is the median of the group above, and 0 for the best."""
    return Spread(better - epsilon, own, (2 * better if is_worst else 2 * own - better) + epsilon)


def spread_of(name: str, market: Market, rules: SpreadRules) -> Spread:
    """Return a group's median and band on the market's date. It reads only the indices that these need."""
    position = [group.name for group in rules.groups].index(name)
    own = _median(rules.groups[position], market, rules)
    better = _median(rules.groups[position - 1], market, rules) if position else ZERO
    return spread_from_medians(own, better, rules.epsilon, is_worst=0 < position == len(rules.groups) - 1)


def grouping_of(ratings: RatingHistory, market: Market, rules: SpreadRules, chosen: str = "") -> Grouping:
    """Return the group that the fund has chosen, or else the best that the current ratings reach."""
    if chosen:
        if all(group.name != chosen for group in rules.groups):
            raise CannotCalculate("no_such_group", group=chosen)
        return Grouping(chosen, by_expert=True)
    rated, opinions = ratings.current(market.date, ROUBLE)
    for group in rules.groups:
        for opinion in opinions:
            if _takes(group, opinion.agency, opinion.rating):
                return Grouping(group.name, rated=rated, rating=opinion)
    return Grouping(rules.groups[-1].name, rated=rated, rating=opinions[0] if opinions else None)


def group_of_rating(agency: Agency, rating: str, rules: SpreadRules) -> GroupRules:
    """Return the group to which one agency's rating leads."""
    return next((group for group in rules.groups if _takes(group, agency, rating)), rules.groups[-1])


def _takes(group: GroupRules, agency: Agency, rating: str) -> bool:
    return agency in group.floors and meets_floor(agency, rating, group.floors[agency])


def _median(group: GroupRules, market: Market, rules: SpreadRules) -> Decimal:
    return median_spread(list(daily_spreads(group, market, rules).values()), rules.places)


def ratings_under(rules: SpreadRules, opinions: RatingHistory, market: Market) -> RatingHistory:
    """Return a security's ratings, without any that the rules do not use and that would hide one which they do."""
    return opinions.for_methodology(rules.agencies, lambda each: grouping_of(each, market, rules).group)
