from django.db import models

from approvals.models.proposals import Proposal
from core.models import User


class Reminder(models.Model):
    """The record that a person has been sent the day's digest."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    day = models.DateField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["user", "day"], name="reminder_once_a_day")]

    def __str__(self) -> str:
        return f"{self.user} · {self.day}"


class Announced(models.Model):
    """The record that a person has been sent the news of an approval."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    proposal = models.ForeignKey(Proposal, models.PROTECT, related_name="+")
    sent_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["user", "proposal"], name="announced_once")]

    def __str__(self) -> str:
        return f"{self.user} · {self.proposal}"
