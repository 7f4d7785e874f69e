"""The pages of reports that jobs have prepared."""

from datetime import timedelta
from typing import Self

from django.db import models
from django.utils import timezone

from core.models.user import User

KEPT_FOR = timedelta(days=7)


class PreparedReportQuerySet(models.QuerySet["PreparedReport"]):
    def expired(self) -> Self:
        return self.filter(asked_at__lt=timezone.now() - KEPT_FOR)

    def ready_for(self, reader: User) -> Self:
        kept = self.filter(reader=reader, asked_at__gte=timezone.now() - KEPT_FOR)
        return kept.exclude(prepared_at=None)


class PreparedReport(models.Model):
    """The content of a report's page, as one reader would have seen it at `prepared_at`. Nobody else may see it."""

    reader = models.ForeignKey(User, models.CASCADE, related_name="+")
    path = models.TextField()
    query = models.TextField(blank=True)
    asked_at = models.DateTimeField(default=timezone.now)
    prepared_at = models.DateTimeField(null=True, blank=True)
    html = models.TextField(blank=True)

    objects = PreparedReportQuerySet.as_manager()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.path
