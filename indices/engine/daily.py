"""The daily calculation, which extends an index from its last close and stops at a day in doubt."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from core.engine.dates import Series
from core.engine.decimals import exact, ratio
from core.engine.notes import CannotCalculate, Note
from indices.engine.closes import Run
from indices.engine.formulas import formula_of
from indices.engine.market import Market
from indices.engine.rules import Definition
from indices.engine.values import ValueEvidence, evidence_from_day

# The doubts that an approver may overrule. With any other there is no figure to publish.
RELEASABLE = ("no_quotes", "none_priced", "review_missed", "large_move", "exclusion_pending")


@dataclass(frozen=True)
class Controls:
    """The checks that a value must pass to be published.

    `move_limits` are in percent. `released` has the doubts that were overruled, each with its day and figures.
    """

    move_limits: Series[Decimal | None] = field(default_factory=Series)
    missed_reviews: Collection[date] = ()
    released: Collection[Note] = ()


def extend_run(
    market: Market, definition: Definition, runs: Mapping[str, Run], last: date, controls: Controls
) -> Iterator[ValueEvidence]:
    """Append days to an index's run, and yield their evidence. The run's `stopped` says what holds the next one."""
    run = runs[definition.code]
    try:
        for day in market.calendar.trading_days(run.last.date + date.resolution, last):
            evidence = evidence_on(market, definition, runs, day)
            for doubt in (*_hold_reasons(evidence, market, controls), *_still_held(run, day, market)):
                if doubt not in controls.released:
                    raise CannotCalculate.noted(doubt)
            run.closes[day] = evidence.close
            yield evidence
    except CannotCalculate as problem:
        run.stopped = problem.note


def evidence_on(market: Market, definition: Definition, runs: Mapping[str, Run], day: date) -> ValueEvidence:
    """Calculate the day that follows the last close of an index's run."""
    run, rules = runs[definition.code], definition.on(day)
    inputs = formula_of(rules.formula).read_day(market, run.bases, runs, run.last, day, rules)
    return evidence_from_day(definition.code, inputs, rules)


@exact
def percent_change(old: Decimal, new: Decimal, places: int = 2) -> Decimal | None:
    """Return the change from one value to another in percent, or None from zero."""
    return ratio(100 * (new - old), old, places) if old else None


def _hold_reasons(evidence: ValueEvidence, market: Market, controls: Controls) -> Iterator[Note]:
    day, old, new = evidence.day, evidence.day.previous.value, evidence.close.value
    if day.date in controls.missed_reviews:
        yield Note.of("review_missed", date=day.date)
    yield from day.quote_warnings(market)
    limit, move = controls.move_limits.latest(day.date), percent_change(old, new)
    if limit and limit.value is not None and move is not None and 100 * abs(new - old) > limit.value * old:
        yield Note.of("large_move", date=day.date, old=old, new=new, move=move, limit=limit.value)


def _still_held(run: Run, day: date, market: Market) -> Iterator[Note]:
    """Yield a note for each excluded security that the day's base still holds."""
    if base := run.bases.latest(day):
        for member in base.value.members:
            for exclusion in market.papers[member.code].exclusions:
                if base.value.counted_on <= exclusion.first_day_out <= day:
                    yield Note.of("exclusion_pending", security=member.code, date=exclusion.first_day_out)
