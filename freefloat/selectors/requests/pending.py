"""What requests to issuers put on an analyst's agenda, and what they mean for an assessment."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import timedelta

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models import Proposal
from approvals.selectors.proposal_types import Notice
from core.presentation.formatting import day
from core.web.links import admin_url
from freefloat.models import Assessment, IssuerRequest, Register, RequestStatus

DUE_SOON = timedelta(days=3)


def request_notices() -> Iterator[Notice]:
    """Yield a notice of each answer to review, and of each that is late or soon due."""
    awaited = Q(status=RequestStatus.OPEN, due_date__lte=timezone.localdate() + DUE_SOON)
    for request in IssuerRequest.objects.filter(awaited | Q(status=RequestStatus.ANSWERED)).select_related("issuer"):
        if request.status == RequestStatus.ANSWERED:
            yield Notice(_("Review the issuer's answer: %(request)s") % {"request": request}, admin_url(request))
        else:
            text = _("The issuer has not answered yet: %(request)s") % {"request": request}
            yield Notice(text, admin_url(request), request.due_date, key=request_key(request))


def request_key(request: IssuerRequest) -> str:
    """Return what the calendar knows a request's due date by."""
    return f"request-{request.pk}"


def request_warnings(proposals: Sequence[Proposal]) -> defaultdict[int, list[str]]:
    """Return, by proposal's id, the warnings of an answer that waits, or that its register holds only in part."""
    related = ("security__represents",)
    assessments = list(Assessment.objects.filter(proposal__in=proposals).select_related(*related))
    shares = {each.pk: each.security.represents or each.security for each in assessments}
    answered = IssuerRequest.objects.filter(
        issuer__in={share.issuer_id for share in shares.values()},
        status__in=(RequestStatus.ANSWERED, RequestStatus.REVIEWED),
    )
    requests: defaultdict[int | None, list[IssuerRequest]] = defaultdict(list)
    for request in answered.select_related("review"):
        requests[request.issuer_id].append(request)
    dates = list(Register.objects.filter(security__in=shares.values()).values_list("security", "date"))
    warnings = defaultdict(list)
    for assessment in assessments:
        share = shares[assessment.pk]
        used = max((date for pk, date in dates if pk == share.pk and date <= assessment.date), default=None)
        for request in requests[share.issuer_id]:
            if request.status == RequestStatus.ANSWERED:
                text = _("The issuer's answer as of %(date)s has not been reviewed, so this figure ignores it.")
                warnings[assessment.proposal_id].append(text % {"date": day(request.date)})
            elif used and used <= request.date <= assessment.date and (count := _declined(request, share.code)):
                text = _("Rows of the issuer's answer as of %(date)s were declined (%(count)s): %(comment)s")
                details = {"date": day(request.date), "count": count, "comment": request.review.comment}
                warnings[assessment.proposal_id].append(text % details)
    return warnings


def _declined(request: IssuerRequest, code: str) -> int:
    return sum(not row["accepted"] and row.get("security", code) == code for row in request.review.rows)
