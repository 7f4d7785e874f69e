"""Emails each approval, once, to those outside the workflow who must be told of it."""

import logging

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from approvals.models import Announced
from approvals.models.roles import OUTSIDE_ROLES
from approvals.selectors.proposal_types import announcements_for
from core.db.locks import advisory_lock
from core.models import User
from core.presentation.formatting import written_in

logger = logging.getLogger(__name__)


def send_announcements() -> int:
    """Send each person one email with the approvals that they have not been told of, and return how many were sent.

    Safe to run at any time and twice at once. An email that could not be sent is tried again on the next run.
    """
    sent = 0
    for user in User.objects.filter(is_active=True, groups__name__in=OUTSIDE_ROLES).exclude(email="").distinct():
        try:
            with written_in(user.language):
                sent += _send(user)
        except (OSError, ValueError):  # the mail server's refusal, or an address that is not one
            logger.exception("The announcement to %s was not sent", user.username)
    return sent


@transaction.atomic
def _send(user: User) -> bool:
    advisory_lock("announcements", user.pk)  # a second run waits, and then finds nothing new
    recent = {each.proposal_id: each for each in announcements_for(user)}
    told = set(Announced.objects.filter(user=user, proposal__in=recent).values_list("proposal", flat=True))
    if not (news := [each for pk, each in recent.items() if pk not in told]):
        return False
    Announced.objects.bulk_create(Announced(user=user, proposal_id=each.proposal_id) for each in news)
    text = render_to_string("approvals/announcements.txt", {"announcements": news, "site": settings.SITE_URL})
    send_mail(_("Fairfloat: the fund has approved new inputs"), text, None, [user.email])
    return True
