"""Tells the owner of an account about each access request, when it is made and when it is answered."""

import logging

from django.core.mail import send_mail
from django.db import transaction
from django.db.models import F
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from approvals.models.access_requests import AccessRequest
from approvals.presentation.access_requests import change_of, progress_of
from core.presentation.formatting import written_in

logger = logging.getLogger(__name__)


def tell_owners() -> None:
    """Send what has not been sent yet. Safe to run at any time and twice at once."""
    for pk in AccessRequest.objects.exclude(mailed_state=F("state")).values_list("pk", flat=True):
        tell_owner(pk)


def tell_owner(pk: int) -> None:
    try:
        _send(pk)
    except (OSError, ValueError):  # the mail server's refusal, or an address that is not one
        logger.exception("The owner was not told of access request %s", pk)


@transaction.atomic
def _send(pk: int) -> None:
    # A second run waits on this row, and a failure to send takes the mark back.
    if not AccessRequest.objects.filter(pk=pk).exclude(mailed_state=F("state")).update(mailed_state=F("state")):
        return
    request = AccessRequest.objects.get(pk=pk)
    with written_in(request.user.language):
        said = {"user": request.user, "change": change_of(request), "progress": progress_of(request)}
        text = render_to_string("approvals/access_request.txt", said | {"reason": request.reason})
        if addresses := sorted({request.former_email, request.user.email} - {""}):
            send_mail(_("Fairfloat: access to your account"), text, None, addresses)
