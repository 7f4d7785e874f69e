"""Signs the head of the hash chain once a day, and mails it to the auditors."""

import logging

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models import Alert, MailedHead, SignedHead
from approvals.models.roles import Role
from approvals.selectors.chain import chain_head
from approvals.selectors.signing import head_file, signed_heads
from approvals.services import alerts, signing_keys
from core.engine import documents
from core.engine.notes import Note
from core.evidence.signed import HeadStatement
from core.models import User
from core.presentation import formatting
from core.security import private_keys

KEY_MISSING = "signing_key_missing"

logger = logging.getLogger(__name__)


def sign_head() -> SignedHead | None:
    """Sign the head, unless the key in use has signed one today, and return today's.

    An empty chain has none. Nor has an installation that lacks its key's file, which raises an alert.
    """
    key, now = signing_keys.key_in_use(), timezone.localtime()
    if not private_keys.find(key.public_key):
        alerts.raise_alert(Note.of(KEY_MISSING, key=key.public_key), key=f"{key.pk}:{now.date()}", day=now.date())
        return None
    alerts.resolve_alerts(Alert.objects.open().filter(topic=KEY_MISSING))
    if done := SignedHead.objects.filter(day=now.date(), key=key).first():
        return done
    if not (head := chain_head()):
        return None
    stated = HeadStatement(settings.SITE_URL, now.date(), head, now.isoformat(timespec="seconds"))
    signed = signing_keys.sign(documents.dumps(stated), key)
    content = {"head": head, "statement": signed.statement, "signature": signed.signature}
    return SignedHead.objects.get_or_create(day=now.date(), key=key, defaults=content)[0]


def mail_head() -> int:
    """Send the latest signed head to each auditor who lacks it, and return how many were sent.

    Safe to run twice at once. An email that could not be sent is tried again on the next run.
    """
    if not (head := signed_heads().first()):
        return 0
    sent = 0
    for user in User.objects.filter(is_active=True, groups__name=Role.AUDITOR).exclude(email=""):
        try:
            with formatting.written_in(user.language):
                sent += _send(head, user)
        except (OSError, ValueError):  # the mail server's refusal, or an address that is not one
            logger.exception("The signed head was not sent to %s", user.username)
    return sent


@transaction.atomic
def _send(head: SignedHead, user: User) -> bool:
    # A second run waits on this row, and a failure to send takes it back.
    _mailed, first = MailedHead.objects.get_or_create(user=user, head=head)
    if first:
        name = f"head-{head.day}.json"
        subject = _("Fairfloat: the signed head of the chain on %(date)s") % {"date": formatting.day(head.day)}
        text = render_to_string("approvals/signed_head.txt", {"head": head, "file": name, "site": settings.SITE_URL})
        attachment = (name, head_file(head).encode(), "application/json")
        EmailMessage(subject, text, to=[user.email], attachments=[attachment]).send()
    return first
