"""Each rating group's spread, day by day."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from core.engine.notes import CannotCalculate, Note
from market.engine.enums import HOME_VENUE
from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.result import Spread
from valuation.engine.fair_value.spread_warnings import spread_warnings
from valuation.engine.fair_value.spreads import spread_of, spread_on
from valuation.engine.rules import GroupRules, SpreadRules


@dataclass(frozen=True, slots=True)
class SpreadDay:
    """A rating group on one day.

    `daily` is that day's own spread, and `spread` the median and band that a valuation on it takes.
    """

    date: date
    daily: Decimal | None
    spread: Spread | None


@dataclass(frozen=True, slots=True)
class GroupSpreads:
    """A rating group's spread, with its history.

    `spread` is that of the market's date. Where there is none, `stop` says why.
    """

    group: GroupRules
    spread: Spread | None
    stop: Note | None
    days: tuple[SpreadDay, ...]
    warnings: tuple[Note, ...] = ()


def spread_history(market: Market, rules: SpreadRules, count: int, in_force_from: date) -> list[GroupSpreads]:
    """Return each group's spreads over the last `count` trading days.

    A day under earlier rules gets no median, since these never gave it one.
    """
    days = market.trading_days[HOME_VENUE]
    markets = [replace(market, date=day, trading_days={HOME_VENUE: days[:end]}) for end, day in enumerate(days, 1)][
        -count:
    ]
    found = []
    for group in rules.groups:
        history = tuple(_day(group, then, rules, in_force_from) for then in markets)
        try:
            warnings = tuple(spread_warnings(market, rules, group.name))
            found.append(GroupSpreads(group, spread_of(group.name, market, rules), None, history, warnings))
        except CannotCalculate as stop:
            found.append(GroupSpreads(group, None, stop.note, history))
    return found


def _day(group: GroupRules, market: Market, rules: SpreadRules, in_force_from: date) -> SpreadDay:
    daily = spread = None
    with suppress(CannotCalculate):
        daily = spread_on(market.date, group, market, rules)
        if market.date >= in_force_from:
            spread = spread_of(group.name, market, rules)
    return SpreadDay(market.date, daily, spread)
