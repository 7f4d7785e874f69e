"""Many days of an index at once: a replay over given bases, and a back-test that chooses its own."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.engine.dates import Series, stretches
from core.engine.notes import CannotCalculate
from indices.engine.bases import Base, extraordinary_bases
from indices.engine.candidates import review_facts
from indices.engine.closes import Close, Run
from indices.engine.formulas import formula_of
from indices.engine.market import Market
from indices.engine.rules import Definition
from indices.engine.selection import base_by_the_rules
from indices.engine.timetable import ReviewDays, reviews_in
from market.engine.calendar import days_between

OPENING_VALUE = Decimal("1000.00")

Progress = Callable[[int, int], None]


def replay(market: Market, definition: Definition, opening: Close, bases: Series[Base], last: date) -> Run:
    """Calculate an index from its opening close over the given bases."""
    run = Run({opening.date: opening}, bases)
    try:
        for days in stretches([*_days_after(market, opening.date, last)], [*bases.days, *definition.versions.days]):
            market.check_quoted(days[0])
            rules = definition.on(days[0])
            formula_of(rules.formula).replay_days(run, market, days, rules)
    except CannotCalculate as problem:
        run.stopped = problem.note
    return run


def replay_with_exclusions(
    market: Market, definition: Definition, opening: Close, bases: Iterable[Base], last: date
) -> Run:
    """Replay recorded bases and those that exclusions make of them, stopping where one of the latter cannot be made."""
    listed, followed, stopped = list(bases), dict[date, Base](), None
    try:
        for base in with_exclusions(listed, market.calendar.add_trading_days(last, 1), market, definition):
            followed[base.first_day] = base
    except CannotCalculate as problem:
        stopped, standing = problem.note, followed[max(followed)]
        out = (each.first_day_out for member in standing.members for each in market.papers[member.code].exclusions)
        unmade = min((day for day in out if day >= standing.counted_on), default=standing.first_day)
        last = min(last, max(unmade, standing.first_day) - date.resolution)
    run = replay(market, definition, opening, Series.of(followed.items()), last)
    run.stopped = run.stopped or stopped
    return run


def compose(market: Market, definition: Definition, opening: Close, parts: Mapping[str, Run], last: date) -> Run:
    """Calculate a composite from its opening close over its sub-indices' runs."""
    run = Run({opening.date: opening})
    try:
        for day in _days_after(market, opening.date, last):
            rules = definition.on(day)
            run.add(formula_of(rules.formula).read_day(market, run.bases, parts, run.last, day, rules), rules)
    except CannotCalculate as problem:
        run.stopped = problem.note
    return run


def backtest(
    market: Market, definitions: Sequence[Definition], first: date, last: date, progress: Progress | None = None
) -> dict[str, Run]:
    """Run every index from 1000, choosing each base by the rules. `progress` is told how many of how many have run."""
    opening, runs = Close(first, OPENING_VALUE), {}
    composites = [each for each in definitions if formula_of(each.on(last).formula).is_composite]
    for definition in definitions:
        if definition not in composites:
            runs[definition.code] = _backtest_one(market, definition, opening, last)
            if progress:
                progress(len(runs), len(definitions))
    return runs | {each.code: compose(market, each, opening, runs, last) for each in composites}


def with_exclusions(bases: Iterable[Base], through: date, market: Market, definition: Definition) -> Iterator[Base]:
    """Yield each base, followed by the extraordinary ones that exclusions make of it."""
    listed = list(bases)
    ends = [*(base.first_day - date.resolution for base in listed[1:]), through]
    for base, end in zip(listed, ends, strict=False):
        yield base
        yield from extraordinary_bases(base, min(end, through), market, definition)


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
    """Return each review that the span needs, with the last day of its base."""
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


def _days_after(market: Market, opening: date, last: date) -> Iterator[date]:
    return filter(market.calendar.is_trading, days_between(opening + date.resolution, last))
