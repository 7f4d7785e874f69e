from typing import Self

import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models.alert_types import ALERT_TYPES
from core.db.constraints import check
from core.engine import documents
from core.engine.notes import Note
from core.models import User
from core.presentation.formatting import format_note


class AlertQuerySet(models.QuerySet["Alert"]):
    def open(self) -> Self:
        return self.filter(acknowledged_at=None, resolved_at=None)

    def seen_by(self, user: User) -> Self:
        return self.filter(topic__in=[name for name, topic in ALERT_TYPES.items() if user.has_perm(topic.permission)])


class Alert(models.Model):
    """Something that a person should look at. It stays open until somebody answers it, or its cause goes."""

    topic = models.CharField(_("topic"), max_length=50)
    key = models.TextField(_("key"))
    date = models.DateField(_("date"))
    details = models.JSONField(_("details"))
    url = models.TextField(_("link"), blank=True)
    raised_at = models.DateTimeField(_("noticed"), default=timezone.now)
    acknowledged_by = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("acknowledged by"), null=True, blank=True, related_name="+"
    )
    acknowledged_at = models.DateTimeField(_("acknowledged"), null=True, blank=True)
    comment = models.TextField(_("comment"), blank=True)
    resolved_at = models.DateTimeField(_("its cause went"), null=True, blank=True)

    objects = AlertQuerySet.as_manager()

    class Meta:
        verbose_name = _("alert")
        verbose_name_plural = _("alerts")
        ordering = ["-date", "-id"]
        default_permissions = ["view"]
        permissions = [("acknowledge_alert", "Can acknowledge an alert")]
        constraints = [
            models.UniqueConstraint(fields=["topic", "key"], name="alert_once"),
            check(
                "alert_acknowledgement",
                Q(acknowledged_at=None, acknowledged_by=None, comment="")
                | Q(acknowledged_at__isnull=False, acknowledged_by__isnull=False) & ~Q(comment=""),
            ),
        ]
        triggers = [
            pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="said_once", fields=["topic", "key", "date", "details", "url", "raised_at"]),
            pgtrigger.Protect(
                name="final_once_acknowledged",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__acknowledged_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return str(ALERT_TYPES[self.topic].label)

    @property
    def is_open(self) -> bool:
        return not (self.acknowledged_at or self.resolved_at)

    @property
    def note(self) -> Note:
        return documents.from_data(self.details, Note)

    @property
    def text(self) -> str:
        return format_note(self.note, {self.topic: ALERT_TYPES[self.topic].sentence})
