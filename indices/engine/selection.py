"""Choosing a regular base."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from core.engine.decimals import exact
from core.engine.notes import CannotCalculate, Note
from indices.engine.bases import Base, Member
from indices.engine.candidates import Candidate, Choice, ReviewFacts
from indices.engine.capping import ONE, Capping, SecuritySize, Weighing, capping_from_sizes
from indices.engine.floor import capping_of_many
from indices.engine.rules import Rules, Selection
from indices.engine.screening import WAIVABLE, CriterionCheck, Screening
from market.engine.enums import SHARE_TYPES

FORMAT = "fairfloat.index-base/1"
MANY = 100  # securities, up to which weighing them all again after each drop is as quick


@dataclass(frozen=True, slots=True)
class SelectionOutcome:
    """The tests, weights and base that a review gives.

    With a `problem` there is no base, but the tests are still there to show why. `addable` bonds, most traded first,
    may be added to reach the least number of issuers, and `suggested` would do it. `undecided` shares are issues of one
    class that still need the analyst's decision.
    """

    checks: Mapping[str, tuple[CriterionCheck, ...]]
    addable: tuple[str, ...]
    suggested: tuple[str, ...]
    undecided: tuple[str, ...]
    weighing: Weighing | None = None
    base: Base | None = None
    problem: Note | None = None

    def may_include(self, code: str) -> bool:
        return code in self.addable or all(check.passed for check in self.checks[code])


@dataclass(frozen=True, slots=True)
class SelectionEvidence:
    """A review's outcome, with the rules and facts that give it."""

    format: str
    rules: Rules
    facts: ReviewFacts
    outcome: SelectionOutcome


def evidence_from_facts(facts: ReviewFacts, rules: Rules) -> SelectionEvidence:
    """Choose a base, and return it with all that it rests on."""
    return SelectionEvidence(FORMAT, rules, facts, outcome_from_facts(facts, rules))


def base_by_the_rules(facts: ReviewFacts, rules: Rules) -> Base:
    """Choose a base with no decision by a person, adding the suggested bonds."""
    screened = _screened(facts, rules)
    if suggested := _suggested(screened.addable, screened.chosen, screened.selection):
        choices = dict.fromkeys(suggested, Choice(include=True, reason=""))
        screened = _screened(replace(facts, choices=choices), rules)
    _capping, base = _weighed(screened, facts, rules)
    return base


@exact
def outcome_from_facts(facts: ReviewFacts, rules: Rules) -> SelectionOutcome:
    """Test the candidates, apply the exchange's decisions, and weigh those that are chosen."""
    screened = _screened(facts, rules)
    qualified = screened.qualified
    classes = Counter((each.issuer, each.type) for each in qualified if each.type in SHARE_TYPES)
    outcome = SelectionOutcome(
        screened.checks,
        addable=tuple(each.code for each in screened.addable),
        suggested=_suggested(screened.addable, screened.chosen, screened.selection),
        undecided=tuple(e.code for e in qualified if classes[e.issuer, e.type] > 1 and e.code not in facts.choices),
    )
    try:
        capping, base = _weighed(screened, facts, rules)
    except CannotCalculate as problem:
        return replace(outcome, problem=problem.note)
    return replace(outcome, weighing=capping.weighing(), base=base)


@dataclass(frozen=True, slots=True)
class _Screened:
    """The candidates that pass every test, those that may be added, and those of both that are chosen."""

    selection: Selection
    checks: dict[str, tuple[CriterionCheck, ...]]
    qualified: list[Candidate]
    addable: list[Candidate]
    chosen: list[Candidate]


@exact
def _screened(facts: ReviewFacts, rules: Rules) -> _Screened:
    selection = rules.selection
    if selection is None:
        raise CannotCalculate("no_selection", index=facts.index)
    screening = Screening(facts, selection)
    checks = {candidate.code: screening.checks_of(candidate) for candidate in facts.candidates}
    failed = {code: {check.test for check in own if not check.passed} for code, own in checks.items()}
    wanted = [each for each in facts.candidates if each.code not in facts.choices or facts.choices[each.code].include]
    qualified = [each for each in wanted if not failed[each.code]]
    addable = _addable([each for each in wanted if failed[each.code] <= WAIVABLE], qualified, facts, selection)
    chosen = qualified + [each for each in addable if each.code in facts.choices]
    return _Screened(selection, checks, qualified, addable, chosen)


@exact
def _weighed(screened: _Screened, facts: ReviewFacts, rules: Rules) -> tuple[Capping, Base]:
    chosen, day = screened.chosen, facts.days.weighting_day
    _check_issuers(chosen, screened.selection, topped_up=len(chosen) > len(screened.qualified))
    counts = {each.code: _quantity_and_freefloat(each) for each in chosen}
    sizes = [SecuritySize(each.code, each.issuer, _size(each, *counts[each.code]), each.is_bank) for each in chosen]
    capping = (capping_of_many if len(sizes) > MANY else capping_from_sizes)(sizes, rules.caps(day))
    members = [Member(each.code, *counts[each.code], capping.factors[each.issuer]) for each in capping.kept]
    return capping, Base(facts.days.first_day, day, tuple(members))


def _addable(
    near: list[Candidate], qualified: list[Candidate], facts: ReviewFacts, selection: Selection
) -> list[Candidate]:
    issuers = {each.issuer for each in qualified}
    if not selection.tops_up or len(issuers) >= selection.min_issuers:
        return []
    first_day = facts.days.first_day
    alive = (
        each for each in near if not each.gap and each.quantity and (each.horizon is None or each.horizon > first_day)
    )
    return sorted((each for each in alive if each.issuer not in issuers), key=lambda each: (-each.turnover, each.code))


def _suggested(addable: list[Candidate], chosen: list[Candidate], selection: Selection) -> tuple[str, ...]:
    issuers, suggested = {each.issuer for each in chosen}, []
    for each in addable:
        if len(issuers) < selection.min_issuers and each.issuer not in issuers:
            issuers.add(each.issuer)
            suggested.append(each.code)
    return tuple(suggested)


def _check_issuers(chosen: list[Candidate], selection: Selection, *, topped_up: bool) -> None:
    issuers, least = Decimal(len({each.issuer for each in chosen})), Decimal(selection.min_issuers)
    if issuers < least:
        raise CannotCalculate("under_min_issuers", issuers=issuers, least=least)
    if topped_up and issuers > least:
        raise CannotCalculate("topped_up_too_far", issuers=issuers, least=least)


def _quantity_and_freefloat(candidate: Candidate) -> tuple[Decimal, Decimal]:
    if candidate.gap or not candidate.quantity:
        raise CannotCalculate.noted(candidate.gap or Note.of("no_units", security=candidate.code))
    return candidate.quantity, candidate.coefficient.value.value if candidate.coefficient else ONE


def _size(candidate: Candidate, quantity: Decimal, freefloat: Decimal) -> Decimal:
    return (candidate.price.value if candidate.price else Decimal(0)) * quantity * freefloat
