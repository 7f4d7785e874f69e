"""What is unlikely in a rating group's spread. None of it stops a valuation."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from core.engine.decimals import exact, rounded
from core.engine.notes import CannotCalculate, Note
from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.result import Spread
from valuation.engine.fair_value.spreads import daily_spreads, median_spread, spread_of
from valuation.engine.rules import GroupRules, SpreadRules

SHOWN_PLACES = 2


@exact
def spread_warnings(market: Market, rules: SpreadRules, only: str = "") -> list[Note]:
    """Return the warnings of every group that has a spread on the day, or of the one named, each once."""
    found: list[Note] = []
    for group in rules.groups:
        if only in ("", group.name):
            with suppress(CannotCalculate):
                found += [note for note in _warnings_of(group, market, rules) if note and note not in found]
    return found


def out_of_order(name: str, spread: Spread, rules: SpreadRules) -> Note | None:
    """Return a warning if a group's median is below that of the better group, which turns its band inside out."""
    position = [group.name for group in rules.groups].index(name)
    better_median = spread.minimum + rules.epsilon
    if not (rules.warns_of_order and position and spread.median < better_median):
        return None
    better = rules.groups[position - 1].name
    return Note.of("medians_out_of_order", group=name, median=spread.median, better=better, above=better_median)


def _warnings_of(group: GroupRules, market: Market, rules: SpreadRules) -> Iterator[Note | None]:
    yield out_of_order(group.name, spread_of(group.name, market, rules), rules)
    yield _outliers(group, market, rules)
    yield _carried_curves(market, rules)


def _outliers(group: GroupRules, market: Market, rules: SpreadRules) -> Note | None:
    if rules.outlier_limit is None:
        return None
    daily = daily_spreads(group, market, rules)
    median = median_spread(list(daily.values()), rules.places)
    far = {day: abs(spread - median) for day, spread in daily.items() if abs(spread - median) > rules.outlier_limit}
    if not far:
        return None
    farthest = max(far, key=far.__getitem__)
    return Note.of(
        "spread_outliers",
        group=group.name,
        count=Decimal(len(far)),
        limit=rules.outlier_limit,
        median=median,
        date=farthest,
        spread=rounded(daily[farthest], SHOWN_PLACES),
    )


def _carried_curves(market: Market, rules: SpreadRules) -> Note | None:
    if rules.over_curve is None:
        return None
    max_age = rules.over_curve.max_age
    days = [day for day in market.window(rules.days) if market.curve_of(day, max_age).date != day]
    return Note.of("carried_curves", count=Decimal(len(days)), date=days[-1]) if days else None
