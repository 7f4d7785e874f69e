"""Calculates assessments on today's data, and finds the values that they are compared with."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from django.db.models import DateField, JSONField
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from core.db.reading import once_per_reading
from core.engine.notes import CannotCalculate, Note
from freefloat.engine.evidence import Evidence
from freefloat.engine.facts import Decision, Doubt, PreviousValue
from freefloat.engine.plausibility import doubts_about, with_explanations
from freefloat.models import Assessment, Calculation, Coefficient, MethodologyVersion
from freefloat.selectors.inputs import Ownership
from freefloat.selectors.methodologies import versions_in_use


def corrected_value(assessment: Assessment) -> Coefficient | None:
    """Return the first value in the line of corrections that this assessment continues."""
    if not assessment.proposal.corrects_id:
        return None
    corrected = Coefficient.objects.get(assessment__proposal=assessment.proposal.corrects_id)
    return corrected.original or corrected


def previous_value(assessment: Assessment) -> Coefficient | None:
    return previous_values([assessment])[assessment]


def previous_values(assessments: Collection[Assessment]) -> dict[Assessment, Coefficient | None]:
    """Return the last approved value before each assessment.

    A correction looks back from the value that it corrects.
    """
    histories = histories_of(assessments)
    return {each: _before(each, histories[each.security_id, each.version.methodology_id]) for each in assessments}


def histories_of(assessments: Collection[Assessment]) -> defaultdict[tuple[int, int], list[Coefficient]]:
    """Return the approved values, newest first, by the ids of these assessments' securities and methodologies."""
    values = Coefficient.objects.filter(
        security__in={assessment.security_id for assessment in assessments},
        methodology__in={assessment.version.methodology_id for assessment in assessments},
    )
    histories = defaultdict(list)
    for value in values.newest_first().select_related("assessment__version"):
        histories[value.security_id, value.methodology_id].append(value)
    return histories


def value_compared_with(assessment: Assessment, evidence: Evidence) -> Coefficient | None:
    """Return the old value that the evidence names, even if another has been approved since."""
    if (named := evidence.facts.previous) is None:
        return None
    latest = previous_value(assessment)
    if latest and PreviousValue(latest.value, latest.approved_on) == named:
        return latest
    values = assessment.security.coefficients.filter(methodology=assessment.version.methodology_id)
    return values.filter(value=named.coefficient, approved_on=named.approved_on).newest_first().first()


def register_dates(assessments: Collection[Assessment]) -> dict[int, date]:
    """Return the date of the register behind each calculation, by the assessment's id, without fetching documents."""
    calculated = Calculation.objects.filter(assessment__in=assessments).exclude(document="")
    rows = calculated.alias(data=Cast("document", JSONField()))
    return dict(rows.values_list("assessment", Cast(KT("data__facts__register__date"), DateField())))


def evidence_of(value: Coefficient | None) -> Evidence | None:
    """Return the evidence of an approved value, or None if it was approved elsewhere."""
    calculation = value and Calculation.objects.filter(assessment=value.assessment_id).first()
    return calculation.evidence() if calculation else None


@once_per_reading
def calculation_of(assessment: Assessment) -> Calculation | None:
    return Calculation.objects.filter(assessment=assessment).select_related("actor").first()


@once_per_reading
def stored_evidence(assessment: Assessment) -> Evidence | None:
    """Return the evidence of an assessment's latest calculation, if that gave a result."""
    calculation = calculation_of(assessment)
    return calculation.evidence() if calculation else None


@once_per_reading
def fresh_evidence(assessment: Assessment, ownership: Ownership | None = None) -> Evidence:
    """Return an assessment's evidence as today's data would give it, or raise `CannotCalculate`."""
    ownership = ownership or Ownership(assessment.date, [assessment.security])
    evidence = ownership.evidence(
        assessment.security, assessment.version, previous_value(assessment), _decisions(assessment)
    )
    given = dict(assessment.explanations.values_list("key", "text"))
    return with_explanations(evidence, assessment.version.plausibility(), given)


def doubts_of(assessment: Assessment) -> list[Doubt]:
    """Return the doubts about an assessment's stored result."""
    evidence = stored_evidence(assessment)
    return doubts_about(evidence, assessment.version.plausibility()) if evidence else []


def is_outdated(assessment: Assessment, outcome: Evidence | Note) -> bool:
    """Say whether today's data would give something other than a stored result, or a stored problem."""
    try:
        return fresh_evidence(assessment) != outcome
    except CannotCalculate as problem:
        return problem.note != outcome


def other_methodologies(assessment: Assessment) -> dict[MethodologyVersion, Evidence | Note]:
    """Return what each other methodology would give on the same date, with the same judgements where it allows them."""
    ownership, decisions = Ownership(assessment.date, [assessment.security]), _decisions(assessment)
    versions = versions_in_use(assessment.date).exclude(methodology=assessment.version.methodology)
    outcomes: dict[MethodologyVersion, Evidence | Note] = {}
    for version in versions.select_related("methodology"):
        try:
            outcomes[version] = ownership.evidence(assessment.security, version, decisions=decisions)
        except CannotCalculate as problem:
            outcomes[version] = problem.note
    return outcomes


def _decisions(assessment: Assessment) -> dict[str, Decision]:
    judgements = assessment.judgements.values_list("holder__code", "deduct", "reason")
    return {code: Decision(deduct, reason) for code, deduct, reason in judgements}


def _before(assessment: Assessment, history: list[Coefficient]) -> Coefficient | None:
    by_proposal = {value.assessment.proposal_id: value for value in history}
    own = by_proposal.get(assessment.proposal_id)
    anchor = by_proposal.get(assessment.proposal.corrects_id or assessment.proposal_id)
    known_then = (value for value in history if own is None or value.pk < own.pk)
    return next((value for value in known_then if anchor is None or _place(value) < _place(anchor)), None)


def _place(value: Coefficient) -> tuple[date, int]:
    return value.stands_from, value.original_id or value.pk
