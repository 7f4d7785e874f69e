"""A daily email for each person who has something to do."""

import logging
from datetime import date

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models import Reminder
from approvals.selectors.agenda import agenda_of
from core.models import User
from core.presentation import formatting

FIRST_HOUR = 8

logger = logging.getLogger(__name__)


def send_digests() -> int:
    """Send today's digests, and return how many were sent.

    Safe to run at any time and twice at once. A digest that could not be sent is tried again on the next run.
    """
    now = timezone.localtime()
    if now.hour < FIRST_HOUR:
        return 0
    reminded = Reminder.objects.filter(day=now.date()).values("user")
    sent = 0
    for user in User.objects.filter(is_active=True, is_staff=True).exclude(email="").exclude(pk__in=reminded):
        try:
            with formatting.written_in(user.language):
                sent += _send_digest(user, now.date())
        except (OSError, ValueError):  # the mail server's refusal, or an address that is not one
            logger.exception("The reminder to %s was not sent", user.username)
    return sent


@transaction.atomic
def _send_digest(user: User, today: date) -> bool:
    agenda = agenda_of(user)
    held_up = [summary for summary in agenda.late if summary.proposal.prepared_by_id == user.pk]
    if not agenda.own_count and not held_up:
        return False
    # A second run waits on this row, and a failure to send takes it back.
    _reminder, first = Reminder.objects.get_or_create(user=user, day=today)
    if first:
        context = {"agenda": agenda, "held_up": held_up, "site": settings.SITE_URL}
        subject = _("Fairfloat: your work on %(date)s") % {"date": formatting.day(today)}
        send_mail(subject, render_to_string("approvals/digest.txt", context), None, [user.email])
    return first
