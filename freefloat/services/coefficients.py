"""Records approved coefficients, whether approved here or elsewhere."""

from datetime import date
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils.translation import gettext as _

from approvals import services as workflow
from approvals.models import Submission
from approvals.models.enums import APPROVED_STATUSES
from approvals.services import chain
from core.engine import documents
from core.engine.notes import Note
from core.validation.errors import Refused
from core.validation.periods import check_not_future
from freefloat.engine.facts import PreviousValue
from freefloat.engine.packing import from_document
from freefloat.models import Assessment, Coefficient, Methodology, Occasion
from freefloat.presentation.messages import note_text
from freefloat.selectors.assessments import corrected_value, previous_value
from freefloat.selectors.methodologies import version_on
from freefloat.services.assessments import PROPOSAL_TYPE, title_of
from market.models import Security


def record_approval(assessment: Assessment, submission: Submission, *, keep_old: bool) -> Coefficient:
    """Record an approved assessment's value from its submitted evidence, whatever the facts have become."""
    evidence = from_document(submission.evidence.document)
    result, value = evidence.result, evidence.result.coefficient
    Security.objects.select_for_update(no_key=True).get(pk=assessment.security_id)
    if keep_old:
        old = previous_value(assessment)
        if old is None or evidence.facts.previous != PreviousValue(old.value, old.approved_on):
            raise Refused(_("Another value was approved after this was submitted, so the old one cannot be kept."))
        value = old.value
    excluded = documents.to_data(dict(result.excluded))
    figures = {"calculated": result.coefficient, "total": result.total, "free": result.free, "excluded": excluded}
    return _record(assessment, value, kept=keep_old, **figures)


@transaction.atomic
def import_value(
    security: Security, methodology: Methodology, approved_on: date, value: Decimal, source: str
) -> Coefficient | None:
    """Record a value that was approved elsewhere. Another figure for that day supersedes it; the same is ignored."""
    version = version_on(methodology, approved_on)
    check_not_future(approved_on, ZoneInfo(version.time_zone))
    if security.is_incomplete:
        raise Refused(note_text(Note.of("incomplete_security", security=security.code)))
    that_day = security.coefficients.filter(methodology=methodology, stands_from=approved_on)
    standing = that_day.filter(assessment__proposal__status__in=APPROVED_STATUSES).newest_first().first()
    if standing and standing.value == value:
        return None
    if standing and standing.assessment.occasion != Occasion.IMPORTED:
        raise Refused(_("Another value was approved here on that day. Change it by a correction."))
    proposal = workflow.record_approved(
        PROPOSAL_TYPE,
        title_of(security, version),
        approved_on,
        source,
        time_zone=version.time_zone,
        corrects=standing.assessment.proposal if standing else None,
    )
    assessment = Assessment(
        proposal=proposal, security=security, version=version, date=approved_on, occasion=Occasion.IMPORTED
    )
    assessment.save_by(None, source)
    return _record(assessment, value)


def _record(assessment: Assessment, value: Decimal, **details: object) -> Coefficient:
    original, approved_on = corrected_value(assessment), assessment.proposal.approved_on
    assert approved_on is not None  # noqa: S101 - a trigger holds it too
    coefficient = Coefficient.objects.create(
        assessment=assessment,
        security=assessment.security,
        methodology_id=assessment.version.methodology_id,
        value=value,
        approved_on=approved_on,
        original=original,
        stands_from=original.stands_from if original else approved_on,
        **details,
    )
    chain.append([coefficient])
    return coefficient
