"""Opens, corrects, redates, judges and calculates assessments."""

from collections.abc import Mapping
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from approvals import services as workflow
from approvals.models.enums import OPEN
from core.engine import documents
from core.engine.notes import CannotCalculate
from core.jobs.runner import start_job
from core.models import Job, User
from core.presentation import formatting
from core.security.permissions import require
from core.validation.errors import Refused
from freefloat.engine.facts import Decision
from freefloat.engine.packing import to_document
from freefloat.engine.plausibility import doubts_about
from freefloat.models import (
    Assessment,
    Calculation,
    Judgement,
    Methodology,
    MethodologyVersion,
    Occasion,
    Review,
)
from freefloat.presentation.messages import note_text
from freefloat.selectors.assessments import fresh_evidence
from freefloat.selectors.inputs import Ownership, scope_notes
from freefloat.selectors.methodologies import version_for
from freefloat.selectors.order import correction_keeps
from market.models import Entity, Security

PROPOSAL_TYPE = "freefloat"
PREPARE = "freefloat.prepare_assessment"
CALCULATE = "freefloat.calculate"


def check_in_scope(version: MethodologyVersion, day: date, securities: list[Security]) -> None:
    """Raise `Refused` if any of these securities is outside the methodology's scope."""
    notes = scope_notes(version, day, securities).items()
    if outside := [f"{security.code}: {note_text(note)}" for security, note in notes if note]:
        raise Refused("\n".join(outside))


def check_in_period(version: MethodologyVersion, review_date: date, day: date) -> None:
    """Raise `Refused` if a regular review's calculation date belongs to the review before it."""
    dates = version.timetable().review_dates(max(review_date.year - 1, date.min.year), review_date.year)
    before = max((earlier for earlier in dates if earlier < review_date), default=date.min)
    if day <= before:
        raise Refused(
            _("The calculation date must come after the previous review date, %(date)s.")
            % {"date": formatting.day(before)}
        )


def title_of(security: Security, version: MethodologyVersion) -> str:
    return f"{security.code} · {version.methodology.code}"


def open_assessment(
    security: Security,
    version: MethodologyVersion,
    day: date,
    occasion: str,
    actor: User,
    review: Review | None = None,
    *,
    corrects: Assessment | None = None,
    reason: str = "",
) -> Assessment:
    """Create a draft assessment with its proposal. A retired methodology takes only corrections."""
    if not (corrects or version.methodology.is_in_use()):
        raise Refused(_("This methodology is retired."))
    proposal = workflow.open_proposal(
        PROPOSAL_TYPE,
        title_of(security, version),
        actor,
        time_zone=version.time_zone,
        corrects=corrects.proposal if corrects else None,
        reason=reason,
    )
    assessment = Assessment(
        proposal=proposal, security=security, version=version, date=day, occasion=occasion, review=review
    )
    assessment.save_by(actor, reason)
    return assessment


@transaction.atomic
def open_first(security: Security, methodology: Methodology, day: date, actor: User) -> Assessment:
    """Open the assessment of a security that has no value yet, such as an applicant. Later values come from reviews."""
    require(actor, PREPARE)
    version = version_for(methodology, day)
    check_in_scope(version, day, [security])
    Security.objects.select_for_update(no_key=True).get(pk=security.pk)
    if security.coefficients.filter(methodology=methodology).exists():
        raise Refused(_("This security already has an approved value. Open an extraordinary review instead."))
    if security.assessments.filter(version__methodology=methodology, proposal__status__in=OPEN).exists():
        raise Refused(_("An assessment of this security is already under way."))
    return open_assessment(security, version, day, Occasion.FIRST, actor)


@transaction.atomic
def correct(wrong: Assessment, actor: User, reason: str) -> Assessment:
    """Open the assessment that will supersede an approved one. It starts from the same date and judgements."""
    occasion = Occasion.EXTRAORDINARY if wrong.occasion == Occasion.IMPORTED else wrong.occasion
    correction = open_assessment(
        wrong.security, wrong.version, wrong.date, occasion, actor, wrong.review, corrects=wrong, reason=reason
    )
    for old in wrong.judgements.all():
        copy = Judgement(assessment=correction, holder_id=old.holder_id, deduct=old.deduct, reason=old.reason)
        copy.save_by(actor, reason)
    return correction


@transaction.atomic
def redate(assessment: Assessment, actor: User, day: date) -> Job:
    """Change a draft's calculation date, and start calculating it again.

    A correction can only go back to the date and version of what it corrects.
    """
    proposal = workflow.lock_for_editing(assessment.proposal, actor)
    if corrected := Assessment.objects.filter(proposal=proposal.corrects_id).first():
        if day != corrected.date:
            raise Refused(correction_keeps(corrected.date))
        version = corrected.version
    else:
        version = version_for(assessment.version.methodology, day)
        check_in_scope(version, day, [assessment.security])
        if assessment.review and assessment.review.review_date:
            check_in_period(version, assessment.review.review_date, day)
    _check_deductions_carry_over(assessment, version, day)
    assessment.date, assessment.version = day, version
    assessment.save_by(actor, "")
    return start_calculation([assessment], actor)


@transaction.atomic
def judge(assessment: Assessment, actor: User, decisions: Mapping[str, Decision | None]) -> Job:
    """Record decisions by holder's code, and recalculate. None takes a decision back."""
    workflow.lock_for_editing(assessment.proposal, actor)
    try:
        evidence = fresh_evidence(assessment)
    except CannotCalculate as problem:
        raise Refused(note_text(problem.note)) from problem
    open_holders = {holder.code for holder in evidence.result.holders if holder.open_shares}
    recorded = {judgement.holder.code: judgement for judgement in assessment.judgements.select_related("holder")}
    holders = Entity.objects.in_bulk(decisions, field_name="code")
    decided = {holder.pk for holder in holders.values()}
    for judgement in recorded.values():
        if judgement.holder.merged_into_id in decided:  # it counted as the survivor's, who is now decided on anew
            judgement.delete_by(actor, "")
    for code, decision in decisions.items():
        if decision is None:
            if code in recorded:
                recorded[code].delete_by(actor, "")
            continue
        _check_decision(holders[code].name if code in holders else code, decision, is_open=code in open_holders)
        judgement = recorded.get(code) or Judgement(assessment=assessment, holder=holders[code])
        if (judgement.deduct, judgement.reason) != (decision.deduct, decision.reason.strip()):
            judgement.deduct, judgement.reason = decision.deduct, decision.reason.strip()
            judgement.save_by(actor, judgement.reason)
    return start_calculation([assessment], actor)


@transaction.atomic
def start_calculation(assessments: list[Assessment], actor: User) -> Job:
    """Start the job that calculates these drafts."""
    require(actor, PREPARE)
    for assessment in sorted(assessments, key=lambda assessment: assessment.proposal_id):
        workflow.lock_for_editing(assessment.proposal, actor)
    return start_job(CALCULATE, actor, assessment_ids=[assessment.pk for assessment in assessments])


@transaction.atomic
def calculate(assessment: Assessment, actor: User, ownership: Ownership | None = None) -> Calculation:
    """Store the result on today's facts, or the reason that there is none."""
    workflow.lock_for_editing(assessment.proposal, actor)
    outcome: dict[str, object] = {
        "document": "",
        "coefficient": None,
        "problem": None,
        "open_questions": 0,
        "doubts": [],
    }
    try:
        evidence = fresh_evidence(assessment, ownership)
    except CannotCalculate as problem:
        outcome["problem"] = documents.to_data(problem.note)
    else:
        result = evidence.result
        questions = len({*result.undecided, *result.unconfirmed})
        outcome |= {
            "document": to_document(evidence),
            "coefficient": result.coefficient,
            "open_questions": questions,
            "doubts": documents.to_data(doubts_about(evidence, assessment.version.plausibility())),
        }
    return Calculation.objects.update_or_create(assessment=assessment, defaults={**outcome, "actor": actor})[0]


def _check_deductions_carry_over(assessment: Assessment, version: MethodologyVersion, day: date) -> None:
    """Refuse a new date on the other side of a split while there are deductions, which are numbers of shares."""
    if not assessment.judgements.filter(deduct__gt=0).exists():
        return
    security = assessment.security
    before = Ownership(assessment.date, [security]).splits_counted(security, assessment.version)
    if before != Ownership(day, [security]).splits_counted(security, version):
        raise Refused(_("There is a split between the two dates. Cancel the deductions first, then enter them again."))


def _check_decision(holder: str, decision: Decision, *, is_open: bool) -> None:
    if not is_open:
        raise Refused(_("%(holder)s is not open to judgement under this methodology.") % {"holder": holder})
    if decision.deduct < 0:
        raise Refused(_("A number of shares cannot be negative."))
    if not decision.reason.strip():
        raise Refused(_("%(holder)s: give the reason for the decision.") % {"holder": holder})
