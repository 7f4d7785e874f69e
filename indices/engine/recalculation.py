"""Published values, recalculated from today's data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.engine.decimals import rounded
from core.engine.notes import CannotCalculate, Note
from indices.engine.closes import Close, Run
from indices.engine.daily import evidence_on, percent_change
from indices.engine.market import Market
from indices.engine.rules import Definition
from indices.engine.values import ValueEvidence, evidence_from_day

FORMAT = "fairfloat.index-restatement/1"


@dataclass(frozen=True, slots=True)
class ValueChange:
    """A published close, and the day that would take its place."""

    old: Close
    new: ValueEvidence

    @property
    def difference(self) -> Decimal:
        return rounded(self.new.close.value - self.old.value, self.new.rules.places)

    @property
    def percent(self) -> Decimal | None:
        return percent_change(self.old.value, self.new.close.value, places=4)


@dataclass(frozen=True, slots=True)
class Repricing:
    """A price that differs from the one behind a published value. A bond's prices are dirty."""

    security: str
    date: date
    old: Decimal
    new: Decimal


@dataclass(frozen=True, slots=True)
class Recalculation:
    """The published values that today's data would change.

    `through` has the last day of each index that was looked at, and `stopped` those that did not get there.
    """

    format: str
    since: date
    through: Mapping[str, date]
    changes: tuple[ValueChange, ...]
    repricings: tuple[Repricing, ...]
    stopped: Mapping[str, Note]

    def repeats(self, earlier: "Recalculation") -> bool:
        """Say whether it finds the same changes, and no others, in the days that an earlier one covered."""
        seen = [each for each in self.changes if each.old.date <= earlier.through.get(each.new.index, date.min)]
        mine, theirs = ([(each.new.index, each.old, each.new.close) for each in own] for own in (seen, earlier.changes))
        return mine == theirs


def changes_of(
    market: Market, definition: Definition, runs: Mapping[str, Run], published: Mapping[date, Close]
) -> Iterator[ValueChange]:
    """Recalculate an index's published days, and yield those that differ. The run's `stopped` says why it could not."""
    run = runs[definition.code]
    try:
        for day in [day for day in published if day > run.last.date]:
            evidence = evidence_on(market, definition, runs, day)
            run.closes[day] = evidence.close
            if evidence.close != published[day]:
                yield ValueChange(published[day], evidence)
    except CannotCalculate as problem:
        run.stopped = problem.note


def repricings(old: ValueEvidence, new: ValueEvidence) -> Iterator[Repricing]:
    """Yield the prices that differ between two versions of a day."""
    before = {line.code: line.price for line in old.day.securities()}
    for line in new.day.securities():
        if before.get(line.code, line.price) != line.price:
            yield Repricing(line.code, new.day.date, before[line.code], line.price)


def rechained(evidence: ValueEvidence, runs: Mapping[str, Run]) -> ValueEvidence:
    """Return the same day on the same facts, chained to the closes that `runs` has."""
    previous = runs[evidence.index].closes[evidence.day.previous.date]
    day = evidence.day.following(previous, runs)
    return evidence_from_day(evidence.index, day, evidence.rules)
