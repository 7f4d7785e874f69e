"""A review's evidence in words, for its page and the API alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.db.models import TextChoices
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy

from core.presentation import formatting
from indices.engine.candidates import Candidate, Choice
from indices.engine.capping import Weight
from indices.engine.review_reading import Candidates
from indices.engine.reviews import ReviewEvidence
from indices.engine.screening import Criterion, CriterionCheck
from indices.models.messages import note_text, with_issuer_name
from market.models.labels import AGENCIES, LEVELS

TESTS = {
    Criterion.LISTING: pgettext_lazy("test of a candidate", "Listing"),
    Criterion.TURNOVER: pgettext_lazy("test of a candidate", "Turnover, roubles"),
    Criterion.FREE_FLOAT: pgettext_lazy("test of a candidate", "Free float"),
    Criterion.PRICES: pgettext_lazy("test of a candidate", "Days with a price"),
    Criterion.RECENT_PRICE: pgettext_lazy("test of a candidate", "Last price"),
    Criterion.TERM: pgettext_lazy("test of a candidate", "Maturity or offer"),
    Criterion.DEFAULT: pgettext_lazy("test of a candidate", "Default"),
    Criterion.EXCLUSION: pgettext_lazy("test of a candidate", "Exclusion"),
}


class Move(TextChoices):
    """What a review does with a security."""

    ENTERS = "enters", gettext_lazy("Comes in")
    LEAVES = "leaves", gettext_lazy("Goes out")
    STAYS = "stays", gettext_lazy("Stays in")
    OUTSIDE = "outside", gettext_lazy("Not in the base")


@dataclass(frozen=True)
class CriterionResult:
    """A candidate's result on one test, in words."""

    test: Criterion
    label: Any
    passed: bool
    figure: str
    threshold: str


@dataclass(frozen=True)
class CandidateRow:
    """One security in a review's explanation.

    A member of the old base that is no longer eligible has no `candidate`.
    """

    code: str
    candidate: Candidate | None
    move: Move
    why: str
    tests: list[CriterionResult]
    old_weight: Decimal | None
    weight: Weight | None
    choice: Choice | None
    is_open_to_choice: bool


class ReviewExplanation:
    """Why each security is in a review's base or out of it. `candidates` are those that were read apart."""

    def __init__(self, evidence: ReviewEvidence, candidates: Candidates | None = None) -> None:
        self.facts, self.outcome, self.selection = evidence.facts, evidence.outcome, evidence.rules.selection
        weighing, old = evidence.outcome.weighing, evidence.old
        self.weights = weighing.weights if weighing else {}
        self.steps = weighing.steps if weighing else ()
        self.old_codes, self.old_weights = (set(old.codes), old.weights()) if old else (set(), {})
        self.candidates: Mapping[str, Candidate] = candidates or {each.code: each for each in self.facts.candidates}
        self.issuers = candidates.issuers if candidates else {each.code: each.issuer for each in self.facts.candidates}
        self.dropped = {step.names["security"] for step in self.steps if step.code == "dropped"}
        self._thresholds: dict[Criterion, str] = {}

    def codes(self) -> list[str]:
        """Return the codes of the new base, heaviest first; then those that leave it; then the rest."""
        weighty = {code: each.weight for code, each in self.weights.items() if each.weight}
        heaviest = sorted(weighty, key=lambda code: (-weighty[code], code not in self.old_codes, code))
        return list(dict.fromkeys([*heaviest, *sorted(self.old_codes), *sorted(self.candidates)]))

    def move(self, code: str) -> Move:
        """Say whether a security enters, leaves or stays. While there is no base, all are outside."""
        if code in self.weights:
            return Move.STAYS if code in self.old_codes else Move.ENTERS
        return Move.LEAVES if self.weights and code in self.old_codes else Move.OUTSIDE

    def row(self, code: str) -> CandidateRow:
        candidate, choice = self.candidates.get(code), self.facts.choices.get(code)
        tests = [self._measured(candidate, check) for check in self.outcome.checks[code]] if candidate else []
        return CandidateRow(
            code=code,
            candidate=candidate,
            move=self.move(code),
            why=self._why(code, tests, choice),
            tests=tests,
            old_weight=self.old_weights.get(code),
            weight=self.weights.get(code),
            choice=choice,
            is_open_to_choice=bool(candidate and (choice or self.outcome.may_include(code))),
        )

    def step_texts(self, issuer_names: Mapping[str, str]) -> list[str]:
        return [note_text(with_issuer_name(step, issuer_names)) for step in self.steps]

    def _why(self, code: str, tests: list[CriterionResult], choice: Choice | None) -> str:
        if not tests:
            return _("It is no longer eligible for this index.")
        if choice and choice.include == (code in self.weights):
            return _("By the exchange's decision: %(reason)s") % {"reason": choice.reason}
        if code in self.dropped:
            return _("Its weight is under the floor.")
        if failed := [str(each.label) for each in tests if not each.passed]:
            return _("Fails: %(tests)s") % {"tests": "; ".join(failed)}
        return _("Passes every test.")

    def _measured(self, candidate: Candidate, check: CriterionCheck) -> CriterionResult:
        test = check.test
        if test not in self._thresholds:  # a review has one for each test
            self._thresholds[test] = note_text(check.threshold) if check.threshold else self._requirement(test)
        return CriterionResult(test, TESTS[test], check.passed, _figure(candidate, test), self._thresholds[test])

    def _requirement(self, test: Criterion) -> str:
        if test == Criterion.FREE_FLOAT:
            return _("approved, above zero")
        if test != Criterion.LISTING or not self.selection:
            return _("must be absent")
        levels = ", ".join(str(LEVELS[level]) for level in sorted(self.selection.levels))
        if not (self.selection.rating_replaces_level and self.facts.rating_floors):
            return levels
        floors = ", ".join(f"{AGENCIES[agency]} {floor}" for agency, floor in self.facts.rating_floors.items())
        return _("%(levels)s, or rated at least %(floors)s") % {"levels": levels, "floors": floors}


def _figure(candidate: Candidate, test: Criterion) -> str:
    match test:
        case Criterion.LISTING:
            ratings = (f"{AGENCIES[each.agency]} {each.rating}" for each in candidate.ratings)
            return ", ".join([str(LEVELS[candidate.level]), *ratings])
        case Criterion.TURNOVER:
            return formatting.at_least(candidate.turnover, 2)
        case Criterion.FREE_FLOAT:
            return formatting.at_least(candidate.coefficient.value.value if candidate.coefficient else None, 2)
        case Criterion.PRICES:
            return formatting.number(candidate.prices)
        case Criterion.RECENT_PRICE:
            return formatting.day(candidate.last_priced)
        case Criterion.TERM:
            return formatting.day(candidate.horizon)
        case Criterion.DEFAULT:
            return _("In default") if candidate.in_default else formatting.NOTHING
        case Criterion.EXCLUSION:
            return formatting.day(candidate.excluded_from)
