"""Replays and back-tests. Nothing here writes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from django.db.models import Max
from django.utils.translation import gettext as _

from core.engine.dates import add_months
from core.engine.decimals import padded
from core.engine.notes import CannotCalculate, Note
from core.presentation import formatting
from core.validation.errors import Refused
from indices.engine import runs
from indices.engine.closes import Run
from indices.engine.formulas import formula_of
from indices.engine.market import Market
from indices.engine.rules import Definition
from indices.engine.run_checks import doubts_of
from indices.models import Index
from indices.models.messages import note_text
from indices.selectors import inputs
from indices.selectors.controls import limits_for
from indices.selectors.undone_bases import revised_days, without_undone
from market.models import Indicator, Quote
from market.selectors.inputs import trading_calendar


@dataclass(frozen=True)
class Replay:
    """An index recalculated over its approved bases. `next_divisor` is the one for the trading day after the last."""

    run: Run
    next_divisor: Decimal | None = None
    parts: Mapping[str, Run] = field(default_factory=dict)  # a composite's


@dataclass(frozen=True)
class ComparedValue:
    """A day's value beside that of a reference series, which is `published`. Either may be missing."""

    date: date
    value: Decimal | None
    published: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        return None if self.value is None or self.published is None else self.value - self.published


def compare(run: Run, code: str) -> list[ComparedValue]:
    """Set a run beside the indicator of that code, on every day of the run for which either has a value."""
    first, last = min(run.closes), run.last.date
    reference = dict(Indicator.objects.filter(code=code, date__range=(first, last)).values_list("date", "value"))
    if not reference:
        details = {"code": code, "first": formatting.day(first), "last": formatting.day(last)}
        raise Refused(_("The indicator “%(code)s” has no values from %(first)s through %(last)s.") % details)
    values = {day: close.value for day, close in run.closes.items()}
    return [ComparedValue(day, values.get(day), reference.get(day)) for day in sorted(values.keys() | reference.keys())]


def is_comparable(run: Run, code: str) -> bool:
    """Return False for a run that stopped before the indicator begins, so that it can be shown alone."""
    within = Indicator.objects.filter(code=code, date__range=(min(run.closes), run.last.date))
    return not run.stopped or within.exists()


def verdict(days: list[ComparedValue]) -> Note:
    """Return a note that says how far two series agree."""
    gaps = {day.date: abs(day.difference) for day in days if day.difference is not None}
    counts = {"days": Decimal(len(gaps)), "unmatched": Decimal(len(days) - len(gaps))}
    if differing := [day for day, gap in gaps.items() if gap]:
        largest = max(gaps.values())
        return Note.of("series_differ", differing=Decimal(len(differing)), first=differing[0], gap=largest, **counts)
    return Note.of("series_agree", **counts)


def failed_checks(found: Mapping[str, Run]) -> list[tuple[str, Note]]:
    """Return the checks that what-if runs passed over, each with its index's code, the earliest first."""
    doubts = [(code, note) for code, run in found.items() for note in run.doubts]
    return sorted(doubts, key=lambda each: each[1].dates["date"])


def check_period(first: date, last: date) -> None:
    """Refuse a period that is backwards, or does not start on a trading day."""
    if first > last:
        raise Refused(_("It cannot end before it starts."))
    if not (calendar := trading_calendar()).is_trading(first):
        days = {"date": formatting.day(first), "next": formatting.day(calendar.add_trading_days(first, 1))}
        raise Refused(_("%(date)s is not a trading day. The next one is %(next)s.") % days)


def last_quoted_day() -> date | None:
    """Return the last day through today that has quotes."""
    day: date | None = Quote.objects.of_main_boards().to_date().aggregate(last=Max("date"))["last"]
    return day


def backtest(first: date, last: date, progress: runs.Progress | None = None) -> dict[str, Run]:
    """Run every index that chooses its own bases, and every composite, from 1000."""
    check_period(first, last)
    begun = [each for each in inputs.definitions_of(Index.objects.all()).values() if each.versions.latest(first)]
    definitions = [each for each in begun if each.on(first).selection or each.on(first).shares]
    market = inputs.market_of_candidates(definitions, earliest_cutoff(definitions, first), last, packed=True)
    found = runs.backtest(market, definitions, first, last, progress)
    note_doubts(found, market, definitions)
    return found


def note_doubts(found: Mapping[str, Run], market: Market, definitions: Sequence[Definition]) -> None:
    """Give each run the checks that its days fail. It has gone on where the daily run would have held."""
    limits = limits_for(definitions)
    for each in definitions:
        found[each.code].doubts = doubts_of(found[each.code], market, each, limits[each.code])


def replay(index: Index, last: date | None = None) -> Replay:
    """Recalculate an index from its opening state over its standing bases, by default through the last quoted day."""
    last = last or last_quoted_day() or index.opening_date
    if last < index.opening_date:
        details = {"index": index.code, "date": formatting.day(index.opening_date)}
        raise Refused(_("%(index)s opens on %(date)s.") % details)
    if retired := Index.objects.retirement_days().get(index.code):
        last = max(index.opening_date, min(last, retired - date.resolution))
    try:
        return _replay(index, last)
    except CannotCalculate as problem:
        raise Refused(note_text(problem.note)) from problem


def _replay(index: Index, last: date) -> Replay:
    definition = inputs.definitions_of([index]).get(index.code)
    if definition is None:
        raise CannotCalculate.noted(Note.of("no_version", index=index.code, date=last))
    stored = without_undone(inputs.bases_of([index])[index.code], revised_days()[index.code]).values
    market = inputs.market_of_bases(stored, [definition], index.opening_date, last, packed=True)
    opening = replace(index.opening(), value=padded(index.opening_value, definition.versions.values[0].places))
    if index.is_composite:
        codes = {code for rules in definition.versions.values for code in rules.shares}
        parts = Index.objects.filter(code__in=codes).sub_indices()
        of_parts = {part.code: _replay(part, last).run for part in parts}
        run = runs.compose(market, definition, opening, of_parts, last)
        note_doubts({index.code: run}, market, [definition])
        return Replay(run, parts=of_parts)
    next_day = market.calendar.add_trading_days(last, 1)
    run = runs.replay_with_exclusions(market, definition, opening, stored, last)
    note_doubts({index.code: run}, market, [definition])
    formula = formula_of(index.formula)
    if run.stopped or not formula.has_divisor:
        return Replay(run)
    try:
        divisor, _adjustment = formula.forecast_divisor(market, run.bases, run.last, next_day, definition.on(next_day))
    except CannotCalculate as problem:
        divisor, run.stopped = None, problem.note
    return Replay(run, divisor)


def earliest_cutoff(definitions: list[Definition], first: date) -> date:
    """Return a day early enough for the review before `first`, however far apart an index's reviews are."""
    gaps = [13 - len(rules.timetable.months) for each in definitions for rules in each.versions.values]
    return add_months(first.replace(day=1), -1 - max(gaps, default=0))
