"""The tests that a candidate must pass."""

from collections.abc import Iterator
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


@exact
def checks_of(candidate: Candidate, facts: ReviewFacts, selection: Selection) -> tuple[CriterionCheck, ...]:
    """Run each of the index's tests on a candidate."""
    checks = [CriterionCheck(Criterion.LISTING, _is_listed(candidate, facts, selection))]
    if selection.turnover_share and facts.assets:
        least = selection.turnover_share * facts.assets.value
        checks.append(CriterionCheck(Criterion.TURNOVER, candidate.turnover >= least, Note.of("at_least", least=least)))
    if selection.freefloat_methodology:
        checks.append(
            CriterionCheck(Criterion.FREE_FLOAT, bool(candidate.coefficient and candidate.coefficient.value.value))
        )
    checks.extend(_trading_and_term(candidate, facts, selection))
    if selection.bars_defaults:
        checks.append(CriterionCheck(Criterion.DEFAULT, not candidate.in_default))
    return (*checks, CriterionCheck(Criterion.EXCLUSION, candidate.excluded_from is None))


def _is_listed(candidate: Candidate, facts: ReviewFacts, selection: Selection) -> bool:
    is_rated = meets_any_floor(candidate.ratings, facts.rating_floors)
    return candidate.level in selection.levels or (candidate.level in ADMITTED_LEVELS and is_rated)


def _trading_and_term(candidate: Candidate, facts: ReviewFacts, selection: Selection) -> Iterator[CriterionCheck]:
    if least := selection.min_prices:
        yield CriterionCheck(Criterion.PRICES, candidate.prices >= least, Note.of("at_least", least=Decimal(least)))
    if selection.recent_days is not None:
        since = facts.days.cutoff - timedelta(days=selection.recent_days)
        is_recent = candidate.last_priced is not None and candidate.last_priced >= since
        yield CriterionCheck(Criterion.RECENT_PRICE, is_recent, Note.of("not_before", first=since))
    if selection.min_months is not None and selection.max_months is not None:
        first, last = (add_months(facts.days.first_day, n) for n in (selection.min_months, selection.max_months))
        is_within = candidate.horizon is not None and first <= candidate.horizon <= last
        yield CriterionCheck(
            Criterion.TERM, is_within or candidate.term_in_doubt, Note.of("between", first=first, last=last)
        )
