from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.models.user import User


class Job(models.Model):
    """Background work. The row is the truth and the broker only carries its number, so a lost message loses nothing."""

    class Status(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    name = models.CharField(_("job"), max_length=100)
    arguments = models.JSONField(_("arguments"), default=dict)
    key = models.CharField(_("key"), max_length=200, unique=True)
    actor = models.ForeignKey(User, models.PROTECT, verbose_name=_("started by"), null=True, blank=True)
    language = models.CharField(_("language"), max_length=10)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.QUEUED)
    attempt = models.PositiveSmallIntegerField(_("attempt"), default=0)
    steps_done = models.PositiveBigIntegerField(_("steps done"), default=0)
    steps = models.PositiveBigIntegerField(_("steps"), default=0)
    log = models.TextField(_("log"), blank=True)
    result = models.JSONField(_("result"), default=dict)  # for a page to read; the log is for people
    was_forbidden = models.BooleanField(default=False, db_default=False, editable=False)  # to its starter's roles
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    finished_at = models.DateTimeField(_("finished"), null=True, blank=True)

    class Meta:
        verbose_name = _("job")
        verbose_name_plural = _("jobs")
        ordering = ["-id"]
        permissions = [("view_every_job", "Can see jobs of every type")]
        indexes = [models.Index(fields=["created_at"], condition=models.Q(finished_at=None), name="job_unfinished")]

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} {self.pk}"

    @property
    def is_finished(self) -> bool:
        return self.finished_at is not None

    @property
    def percent_done(self) -> int:
        if self.status == self.Status.DONE:
            return 100
        return 100 * self.steps_done // self.steps if self.steps else 0


class Retry(models.Model):
    """A rerun of a failed job: who asked for it, and what the log had said."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="retries")
    actor = models.ForeignKey(User, models.PROTECT, related_name="+")
    log = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-id"]
        default_permissions = ()
        permissions = [("retry_job", "Can run a scheduled job again")]

    def __str__(self) -> str:
        return str(self.job)
