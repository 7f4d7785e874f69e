"""Strings the days together: a replay over given bases, and a back-test that chooses its own."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import groupby

from core.engine.dates import Series
from core.engine.notes import CannotCalculate, Note
from indices.engine.bases import Base, extraordinary_bases
from indices.engine.candidates import review_facts
from indices.engine.closes import Close, CompositeDay, Day, SubIndexValue, close_from_day, divisor_close
from indices.engine.days import adjustment_on, base_on, day_from_market
from indices.engine.market import Market
from indices.engine.rules import Definition, Formula, Rules
from indices.engine.selection import base_by_the_rules
from indices.engine.stretches import capitalisations
from indices.engine.timetable import ReviewDays, reviews_in

OPENING_VALUE = Decimal("1000.00")

Progress = Callable[[int, int], None]


@dataclass
class Run:
    """An index's closes, as far as they go. `stopped` says why they go no further."""

    closes: dict[date, Close]
    bases: Series[Base] = field(default_factory=Series)
    adjustments: dict[date, tuple[Note, ...]] = field(default_factory=dict)
    stopped: Note | None = None

    @property
    def last(self) -> Close:
        return next(reversed(self.closes.values()))

    def add(self, day: Day, rules: Rules) -> None:
        self.closes[day.date] = close_from_day(day, rules)


def replay(market: Market, definition: Definition, opening: Close, bases: Series[Base], last: date) -> Run:
    run = Run({opening.date: opening}, bases)
    try:
        for days in _stretches(_days_after(market, opening.date, last), bases, definition):
            market.check_quoted(days[0])
            rules = definition.on(days[0])
            add_days = _add_share_days if rules.formula == Formula.DIVISOR else _add_bond_days
            add_days(run, market, days, rules)
    except CannotCalculate as problem:
        run.stopped = problem.note
    return run


def compose(market: Market, definition: Definition, opening: Close, parts: Mapping[str, Run], last: date) -> Run:
    run = Run({opening.date: opening})
    try:
        for day in _days_after(market, opening.date, last):
            rules = definition.on(day)
            run.add(composite_day(parts, run.last, day, rules), rules)
    except CannotCalculate as problem:
        run.stopped = problem.note
    return run


def composite_day(runs: Mapping[str, Run], previous: Close, day: date, rules: Rules) -> CompositeDay:
    """A new base of any sub-index in the table resets the weights, even of one whose share is zero."""

    def value(code: str, on: date) -> Decimal:
        if code not in runs or on not in runs[code].closes:
            raise CannotCalculate("no_part", index=code, date=on)
        return runs[code].closes[on].value

    def value_before(code: str) -> Decimal:
        """The composite's opening day may have become a holiday, on which its parts have no close."""
        earlier = (each for each in reversed(runs[code].closes) if each <= previous.date)
        return value(code, previous.date if previous.date in runs[code].closes else next(earlier, previous.date))

    held = {code for code, share in [*rules.shares.items(), *previous.shares.items()] if share}
    parts = {code: SubIndexValue(value(code, day), value_before(code)) for code in sorted(held)}
    first_days = (first for code in rules.shares if code in runs for first in runs[code].bases.days)
    return CompositeDay(day, previous, parts, any(previous.date < first <= day for first in first_days))


def backtest(
    market: Market, definitions: Sequence[Definition], first: date, last: date, progress: Progress | None = None
) -> dict[str, Run]:
    """Run every index from 1000, choosing each base by the rules. `progress` is told how many of how many have run."""
    opening, runs = Close(first, OPENING_VALUE), {}
    composites = [each for each in definitions if each.on(last).formula == Formula.COMPOSITE]
    for definition in definitions:
        if definition not in composites:
            runs[definition.code] = _backtest_one(market, definition, opening, last)
            if progress:
                progress(len(runs), len(definitions))
    return runs | {each.code: compose(market, each, opening, runs, last) for each in composites}


def with_exclusions(bases: Iterable[Base], through: date, market: Market, definition: Definition) -> Iterator[Base]:
    """Each base, followed by the extraordinary ones of its time."""
    listed = list(bases)
    ends = [*(base.first_day - date.resolution for base in listed[1:]), through]
    for base, end in zip(listed, ends, strict=False):
        yield base
        yield from extraordinary_bases(base, min(end, through), market, definition)


def _stretches(days: Iterable[date], bases: Series[Base], definition: Definition) -> list[tuple[date, ...]]:
    """Split the days wherever a base or a version begins."""
    beginnings = sorted({*bases.days, *definition.versions.days})
    return [tuple(stretch) for _position, stretch in groupby(days, partial(bisect_right, beginnings))]


def _add_share_days(run: Run, market: Market, days: tuple[date, ...], rules: Rules) -> None:
    base = base_on(run.bases, days[0])
    worths = capitalisations(market, base, rules.price, days)
    has_freezes = any(market.papers[member.code].freezes for member in base.members)
    for day in days:
        market.check_quoted(day)
        worth, previous = next(worths), run.last
        # After the first day, only the end of a freeze can move the divisor.
        adjustment = adjustment_on(market, run.bases, previous, day, rules) if day == days[0] or has_freezes else None
        run.closes[day] = divisor_close(day, worth, previous, adjustment, rules)
        if adjustment:
            run.adjustments[day] = adjustment.reasons


def _add_bond_days(run: Run, market: Market, days: tuple[date, ...], rules: Rules) -> None:
    for day in days:
        market.check_quoted(day)
        run.add(day_from_market(market, run.bases, run.last, day, rules), rules)


def _backtest_one(market: Market, definition: Definition, opening: Close, last: date) -> Run:
    start = market.calendar.add_trading_days(opening.date, 1)
    bases: dict[date, Base] = {}
    stopped, good_through = None, opening.date
    try:
        market.check_quoted(opening.date)
        for days, end in _reviews(market, definition, opening.date, max(last, start)):
            rules = definition.on(days.first_day)
            base = base_by_the_rules(review_facts(market, definition.code, rules, days), rules)
            for each in with_exclusions([base], end, market, definition):
                good_through = max(each.first_day, start)
                bases[good_through] = replace(each, first_day=good_through)
            good_through = end
    except CannotCalculate as problem:
        stopped = problem.note
    run = replay(market, definition, opening, Series.of(bases.items()), min(good_through, last))
    run.stopped = run.stopped or stopped
    return run


def _reviews(market: Market, definition: Definition, first: date, last: date) -> list[tuple[ReviewDays, date]]:
    """Each review that the span needs, with the last day of its base."""
    found = [
        days
        for rules in definition.versions.values
        for days in reviews_in(rules.timetable, market.calendar, first.year - 1, last.year)
        if days.first_day <= last and (version := definition.versions.latest(days.first_day)) and version.value is rules
    ]
    found.sort(key=lambda days: days.first_day)
    past = [days for days in found if days.last_day <= first]
    if not past:
        raise CannotCalculate("no_base", date=first)
    needed = found[len(past) - 1 :]
    return list(zip(needed, [*(days.last_day for days in needed[1:]), last], strict=True))


def _days_after(market: Market, opening: date, last: date) -> list[date]:
    return market.calendar.trading_days(opening + date.resolution, last)
