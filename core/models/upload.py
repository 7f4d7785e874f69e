from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models.job import Job
from core.models.user import User


class Upload(models.Model):
    """Files that a person sent together: checked by one job and then, once confirmed, loaded by another."""

    author = models.ForeignKey(User, models.PROTECT, verbose_name=_("author"))
    created_at = models.DateTimeField(_("time"), default=timezone.now)
    files = models.JSONField()  # [{"name": ..., "sha256": ...}]
    given = models.JSONField(default=dict)
    layouts = models.JSONField(default=dict)  # a `LayoutPlan`
    confirmed = models.BooleanField(default=False)
    # The latest job, and its report once it is done.
    job = models.ForeignKey(Job, models.PROTECT, null=True, related_name="+")
    report = models.JSONField(null=True)

    class Meta:
        verbose_name = _("upload")
        verbose_name_plural = _("uploads")
        default_permissions = ()

    def __str__(self) -> str:
        return ", ".join(file["name"] for file in self.files)

    @property
    def can_be_confirmed(self) -> bool:
        return not self.confirmed and self.report is not None and not self.report["faults"]
