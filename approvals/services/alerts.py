"""Raises and acknowledges alerts."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models import Alert
from approvals.models.alert_types import ALERT_TYPES
from approvals.services.steps import required
from core.engine import documents
from core.engine.notes import Note
from core.models import User
from core.security.permissions import require
from core.validation.errors import Refused

ACKNOWLEDGE = "approvals.acknowledge_alert"


def raise_alert(note: Note, *, key: str, day: date, url: str = "") -> Alert:
    """Raise an alert, once for each key.

    The note's code is the topic. A key that the topic has had before gives that alert back, and opens it again if
    its cause had gone.
    """
    if note.code not in ALERT_TYPES:
        raise LookupError(f"Register the type of alert {note.code!r} with register_alert_type")
    said = {"date": day, "details": documents.to_data(note), "url": url}
    alert = Alert.objects.get_or_create(topic=note.code, key=key, defaults=said)[0]
    if alert.resolved_at and Alert.objects.filter(pk=alert.pk, acknowledged_at=None).update(resolved_at=None):
        alert.resolved_at = None
    return alert


def resolve_alerts(alerts: Iterable[Alert]) -> None:
    """Close those of these alerts that are open, since their cause has gone. They stay on record."""
    Alert.objects.open().filter(pk__in=[each.pk for each in alerts]).update(resolved_at=timezone.now())


@transaction.atomic
def acknowledge(alert: Alert, actor: User, comment: str) -> Alert:
    require(actor, ACKNOWLEDGE)
    require(actor, ALERT_TYPES[alert.topic].permission)
    alert = Alert.objects.select_for_update().get(pk=alert.pk)
    if alert.acknowledged_at:
        raise Refused(_("%(person)s has already acknowledged this alert.") % {"person": alert.acknowledged_by})
    alert.comment, alert.acknowledged_by, alert.acknowledged_at = required(comment), actor, timezone.now()
    alert.save()
    return alert
