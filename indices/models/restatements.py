"""Restatements of published values, and the discrepancies that call for them."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposed
from approvals.models.triggers import editable_only
from core.db.constraints import check
from core.presentation.formatting import day
from indices.models.definitions import Index


class Restatement(Proposed):
    """A proposal to publish new versions of the values that today's data would change. Submitting freezes them."""

    since = models.DateField(_("Work out again from"))
    index_codes = ArrayField(models.TextField(), default=list)  # those that differed when it was proposed
    reason = models.TextField(_("reason"))

    class Meta:
        verbose_name = _("restatement")
        verbose_name_plural = _("restatements")
        ordering = ["-id"]
        default_permissions = ["view"]
        permissions = [("prepare_restatement", "Can prepare a restatement of index values")]
        constraints = [check("restatement_reason", ~models.Q(reason=""), _("Give the reason."))]
        triggers = [editable_only()]

    def __str__(self) -> str:
        return f"{', '.join(self.index_codes)} · {day(self.since)}"


class Discrepancy(models.Model):
    """The first day on which an index's published values differ from today's data, as the last check found."""

    index = models.OneToOneField(Index, models.CASCADE, related_name="+")
    first_day = models.DateField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.index.code} · {day(self.first_day)}"
