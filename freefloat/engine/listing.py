"""Checks a security's free float against the thresholds to enter a quotation list and to stay in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.engine.dates import add_months, latest_on
from core.engine.decimals import exact, total
from core.engine.notes import Note
from freefloat.engine.capitalisation import ShareClass, ValuedClass, valued_on
from freefloat.engine.deadlines import ListingRecord
from market.engine.enums import QUOTATION_LISTS, ListingLevel

BILLION = Decimal(10**9)


@dataclass(frozen=True, slots=True)
class SlidingScale:
    """The threshold for a smaller issuer.

    An issuer worth at most `up_to` needs `start`, less `slope` for each billion of its capitalisation.
    """

    up_to: Decimal
    start: Decimal
    slope: Decimal


@dataclass(frozen=True, slots=True)
class Thresholds:
    """What one quotation list asks, from a date. Free float is a fraction, and money is in roubles."""

    level: ListingLevel
    valid_from: date
    enter: Decimal
    small_issuer: SlidingScale | None
    ordinary_worth: Decimal
    preferred_worth: Decimal
    stay: Decimal
    stay_months: int
    is_example: bool = False


@dataclass(frozen=True, slots=True)
class ApprovedValue:
    """An approved coefficient. A correction stands from the day of the value that it corrects."""

    coefficient: Decimal
    stands_from: date
    approved_on: date


@dataclass(frozen=True, slots=True)
class ListingCandidate:
    """A security to check.

    `shares` is the code of its own class among the issuer's `classes`: for a receipt, the one that it represents.
    """

    shares: str
    preferred: bool
    classes: Sequence[ShareClass]
    listings: Sequence[ListingRecord]
    values: Sequence[ApprovedValue]


@dataclass(frozen=True, slots=True)
class ThresholdComparison:
    """A figure beside its threshold. Reaching a threshold meets it. `met` is None where either side is unknown."""

    figure: Decimal | None
    threshold: Decimal | None
    met: bool | None


@dataclass(frozen=True, slots=True)
class EntryCheck:
    """The check of whether a security may enter one quotation list."""

    level: ListingLevel
    coefficient: ThresholdComparison
    worth: ThresholdComparison
    met: bool | None


@dataclass(frozen=True, slots=True)
class StayCheck:
    """The check of whether a security may stay in its quotation list.

    `breach_on` is the day on which the months will have run, if it is still below the threshold then.
    """

    coefficient: ThresholdComparison
    months: int
    below_since: date | None = None
    days_below: int | None = None
    breach_on: date | None = None
    breached: bool = False


@dataclass(frozen=True, slots=True)
class ListingCheck:
    """All the checks of one security.

    `enter` has both quotation lists. `stay` is for the one that the security is in.
    """

    level: ListingLevel
    value: ApprovedValue | None
    classes: tuple[ValuedClass, ...]
    capitalisation: Decimal | None
    enter: tuple[EntryCheck, ...]
    stay: StayCheck | None
    missing: tuple[Note, ...]


class ListingChecker:
    """The checker of securities on one day.

    No value counts before `counts_from`, where a methodology's first values wait for a review date.
    """

    def __init__(self, day: date, thresholds: Sequence[Thresholds], counts_from: date = date.min) -> None:
        self.day, self.thresholds, self.counts_from = day, thresholds, counts_from
        self._found: dict[tuple[date, ListingLevel], Thresholds | None] = {}  # every security asks the same

    def thresholds_on(self, day: date, level: ListingLevel) -> Thresholds | None:
        if (day, level) not in self._found:
            own = (each for each in self.thresholds if each.level == level)
            self._found[day, level] = latest_on(day, own, lambda each: each.valid_from)
        return self._found[day, level]

    @exact
    def check(self, candidate: ListingCandidate) -> ListingCheck:
        level, value = _level_on(self.day, candidate), self._value_on(self.day, candidate)
        classes = tuple(valued_on(self.day, share_class) for share_class in candidate.classes)
        worths = {each.code: each.worth for each in classes if each.worth is not None}
        capitalisation = total(worths.values()) if classes and len(worths) == len(classes) else None
        coefficient = value.coefficient if value else None
        worth = value.coefficient * worths[candidate.shares] if value and candidate.shares in worths else None
        enter = tuple(self._entry(to, candidate, coefficient, worth, capitalisation) for to in QUOTATION_LISTS)
        missing = self._missing(candidate, value, classes)
        return ListingCheck(
            level, value, classes, capitalisation, enter, self._stay(candidate, level, coefficient), missing
        )

    def _value_on(self, day: date, candidate: ListingCandidate) -> ApprovedValue | None:
        return latest_on(day, candidate.values, lambda value: value.stands_from) if day >= self.counts_from else None

    def _entry(
        self,
        level: ListingLevel,
        candidate: ListingCandidate,
        coefficient: Decimal | None,
        worth: Decimal | None,
        capitalisation: Decimal | None,
    ) -> EntryCheck:
        least = least_worth = None
        if thresholds := self.thresholds_on(self.day, level):
            least = _least_to_enter(thresholds, capitalisation)
            least_worth = thresholds.preferred_worth if candidate.preferred else thresholds.ordinary_worth
        comparisons = _compare(coefficient, least), _compare(worth, least_worth)
        verdicts = {comparison.met for comparison in comparisons}
        return EntryCheck(level, *comparisons, met=False if False in verdicts else None if None in verdicts else True)

    def _stay(self, candidate: ListingCandidate, level: ListingLevel, coefficient: Decimal | None) -> StayCheck | None:
        if not (thresholds := self.thresholds_on(self.day, level)):
            return None
        comparison, months = _compare(coefficient, thresholds.stay), thresholds.stay_months
        if not (since := self._below_since(candidate, level)):
            return StayCheck(comparison, months)
        breach_on = add_months(since, months)
        return StayCheck(comparison, months, since, (self.day - since).days, breach_on, self.day >= breach_on)

    def _below_since(self, candidate: ListingCandidate, level: ListingLevel) -> date | None:
        """Return the day since which a security has been at this level and below each day's threshold."""
        turns = {self.counts_from, *(value.stands_from for value in candidate.values)}
        turns |= {each.valid_from for each in candidate.listings} | {each.valid_from for each in self.thresholds}
        since = None
        for day in sorted((day for day in turns if day <= self.day), reverse=True):
            value, thresholds = self._value_on(day, candidate), self.thresholds_on(day, level)
            if not (
                value and thresholds and value.coefficient < thresholds.stay and _level_on(day, candidate) == level
            ):
                break
            since = day
        return since

    def _missing(
        self, candidate: ListingCandidate, value: ApprovedValue | None, classes: Sequence[ValuedClass]
    ) -> tuple[Note, ...]:
        notes = [note for each in classes for note in each.missing]
        if not classes:
            notes.append(Note.of("no_underlying", security=candidate.shares))
        if not candidate.values:
            notes.append(Note.of("no_value", date=self.day))
        elif value is None:
            notes.append(Note.of("value_waits", date=self.counts_from))
        unset = (level for level in QUOTATION_LISTS if not self.thresholds_on(self.day, level))
        return (*notes, *(Note.of("no_threshold", level=level.value, date=self.day) for level in unset))


def _level_on(day: date, candidate: ListingCandidate) -> ListingLevel:
    listing = latest_on(day, candidate.listings, lambda listing: listing.valid_from)
    return listing.level if listing else ListingLevel.NONE


def _least_to_enter(thresholds: Thresholds, capitalisation: Decimal | None) -> Decimal | None:
    if not (scale := thresholds.small_issuer):
        return thresholds.enter
    if capitalisation is None:
        return None
    return thresholds.enter if capitalisation > scale.up_to else scale.start - scale.slope * capitalisation / BILLION


def _compare(figure: Decimal | None, threshold: Decimal | None) -> ThresholdComparison:
    return ThresholdComparison(figure, threshold, None if figure is None or threshold is None else figure >= threshold)
