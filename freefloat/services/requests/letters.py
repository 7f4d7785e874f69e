"""Makes the links to a questionnaire, and mails them to the issuer, with reminders."""

import logging
import secrets
from dataclasses import dataclass

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.services.reminders import FIRST_HOUR
from core.engine.documents import digest
from core.presentation.formatting import day, written_in
from core.public.site import owner
from freefloat.models import IssuerRequest, RequestLink, RequestStatus
from freefloat.models.requests import GRACE
from freefloat.selectors.requests.pending import DUE_SOON

Purpose = RequestLink.Purpose

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class IssuedLink:
    """A new link, which nobody can learn again, and whether it went out by mail."""

    request: IssuerRequest
    url: str
    mailed: bool


def mail_is_set_up() -> bool:
    """Say whether letters go anywhere. The console would only put the link into the log."""
    return not settings.EMAIL_BACKEND.endswith(("console.EmailBackend", "dummy.EmailBackend"))


def issue_link(request: IssuerRequest, purpose: Purpose) -> IssuedLink:
    """Make a link and try to mail it. Call it last: a letter cannot be rolled back."""
    secret = secrets.token_urlsafe(32)
    link = request.links.create(sha256=digest(secret), purpose=purpose, due_date=request.due_date)
    with written_in(request.language):
        url = settings.SITE_URL + reverse("freefloat:questionnaire", args=[secret])
        mailed = mail_is_set_up() and _mail(request, purpose, url)
    if mailed:
        link.mailed_to = request.email
        link.save(update_fields=["mailed_to"])
    return IssuedLink(request, url, mailed)


def _mail(request: IssuerRequest, purpose: Purpose, url: str) -> bool:
    context = {"asked": request, "purpose": purpose, "url": url, "owner": owner()}
    subject = _("%(owner)s: a request for information on shareholders as of %(date)s")
    letter = EmailMessage(
        subject % {"owner": owner(), "date": day(request.date)},
        render_to_string("freefloat/requests/letter.txt", context),
        to=[request.email],
        reply_to=[request.sent_by.email] if request.sent_by.email else [],
    )
    try:
        letter.send()
    except (OSError, ValueError):  # the mail server's refusal, or an address that is not one
        logger.exception("The letter of request %s was not sent", request.pk)
        return False
    return True


def send_reminders() -> int:
    """Remind each issuer once shortly before its due date and once after it, and return how many letters went.

    Safe to run at any time and twice at once. A reminder that could not be sent is tried again on the next run.
    """
    now = timezone.localtime()
    if now.hour < FIRST_HOUR or not mail_is_set_up():
        return 0
    near = IssuerRequest.objects.filter(due_date__range=(now.date() - GRACE, now.date() + DUE_SOON))
    return sum(_remind(pk) for pk in near.filter(status=RequestStatus.OPEN).order_by("pk").values_list("pk", flat=True))


@transaction.atomic
def _remind(pk: int) -> bool:
    request, today = IssuerRequest.objects.select_for_update().get(pk=pk), timezone.localdate()
    if request.status != RequestStatus.OPEN or today < request.due_date - DUE_SOON:  # it changed while this waited
        return False
    letters = request.links.filter(due_date=request.due_date).exclude(mailed_to="")
    purpose = Purpose.OVERDUE if request.is_overdue else Purpose.DUE_SOON
    if letters.filter(purpose=purpose).exists() or letters.filter(created_at__date=today).exists():
        return False
    mailed = issue_link(request, purpose).mailed
    transaction.set_rollback(not mailed)
    return mailed
