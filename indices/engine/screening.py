"""The tests that a candidate must pass."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from enum import StrEnum

from core.engine.dates import add_months
from core.engine.decimals import exact
from core.engine.notes import Note
from indices.engine.candidates import Candidate, ReviewFacts
from indices.engine.rules import Selection
from market.engine.enums import ADMITTED_LEVELS
from market.engine.ratings import meets_any_floor


class Criterion(StrEnum):
    """A test that a candidate for a base may have to pass."""

    LISTING = "listing"
    TURNOVER = "turnover"
    FREE_FLOAT = "free_float"
    PRICES = "prices"
    RECENT_PRICE = "recent_price"
    TERM = "term"
    DEFAULT = "default"
    EXCLUSION = "exclusion"


# A bond that fails only these may be added to reach the least number of issuers.
WAIVABLE = frozenset({Criterion.TURNOVER, Criterion.PRICES, Criterion.RECENT_PRICE, Criterion.TERM})


@dataclass(frozen=True, slots=True)
class CriterionCheck:
    """A candidate's result on one test. `threshold` is what it was compared with, where that is a figure or date."""

    test: Criterion
    passed: bool
    threshold: Note | None = None


_Check = tuple[Criterion, Callable[[Candidate], bool], Note | None]


class Screening:
    """One review's tests. Their thresholds and two possible results are made once, for all the candidates."""

    @exact
    def __init__(self, facts: ReviewFacts, selection: Selection) -> None:
        self._tests = [
            (passes, (CriterionCheck(test, False, threshold), CriterionCheck(test, True, threshold)))
            for test, passes, threshold in _tests(facts, selection)
        ]

    def checks_of(self, candidate: Candidate) -> tuple[CriterionCheck, ...]:
        return tuple([results[passes(candidate)] for passes, results in self._tests])


def checks_of(candidate: Candidate, facts: ReviewFacts, selection: Selection) -> tuple[CriterionCheck, ...]:
    """Run each of the index's tests on a candidate."""
    return Screening(facts, selection).checks_of(candidate)


def _tests(facts: ReviewFacts, selection: Selection) -> Iterator[_Check]:
    yield Criterion.LISTING, lambda each: each.level in selection.levels or _is_rated(each, facts), None
    if selection.turnover_share and facts.assets:
        least = selection.turnover_share * facts.assets.value
        yield Criterion.TURNOVER, lambda each: each.turnover >= least, Note.of("at_least", least=least)
    if selection.freefloat_methodology:
        yield Criterion.FREE_FLOAT, lambda each: bool(each.coefficient and each.coefficient.value.value), None
    yield from _trading_and_term(facts, selection)
    if selection.bars_defaults:
        yield Criterion.DEFAULT, lambda each: not each.in_default, None
    yield Criterion.EXCLUSION, lambda each: each.excluded_from is None, None


def _is_rated(candidate: Candidate, facts: ReviewFacts) -> bool:
    return candidate.level in ADMITTED_LEVELS and meets_any_floor(candidate.ratings, facts.rating_floors)


def _trading_and_term(facts: ReviewFacts, selection: Selection) -> Iterator[_Check]:
    if least := selection.min_prices:
        yield Criterion.PRICES, lambda each: each.prices >= least, Note.of("at_least", least=Decimal(least))
    if selection.recent_days is not None:
        since = facts.days.cutoff - timedelta(days=selection.recent_days)

        def is_recent(candidate: Candidate) -> bool:
            return candidate.last_priced is not None and candidate.last_priced >= since

        yield Criterion.RECENT_PRICE, is_recent, Note.of("not_before", first=since)
    if selection.min_months is not None and selection.max_months is not None:
        first, last = (add_months(facts.days.first_day, n) for n in (selection.min_months, selection.max_months))

        def is_within(candidate: Candidate) -> bool:
            return (candidate.horizon is not None and first <= candidate.horizon <= last) or candidate.term_in_doubt

        yield Criterion.TERM, is_within, Note.of("between", first=first, last=last)
