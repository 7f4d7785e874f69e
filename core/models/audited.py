from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from core.models.attributed import Attributed
from core.models.history import HistoryManager


class Audited(Attributed):
    """A hand-kept record. Its history says who changed what, when and why."""

    history = HistoricalRecords(inherit=True, history_manager=HistoryManager)

    class Meta:
        abstract = True


class Loaded(models.Model):
    """A row that a file may bring."""

    load = models.ForeignKey(
        "core.Load", models.PROTECT, verbose_name=_("load"), null=True, blank=True, editable=False, related_name="+"
    )

    class Meta:
        abstract = True
