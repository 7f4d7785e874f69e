"""The rules and the market of a date, stored once for all its fair values."""

from functools import cached_property

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.db.constraints import append_only
from core.engine import documents
from core.presentation.formatting import day
from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.market_day import Day
from valuation.engine.rules import Rules
from valuation.models.rules import PolicyVersion


class ValuationRun(models.Model):
    """What a date's securities share, as canonical JSON. It is `whole` if all securities were valued."""

    date = models.DateField(_("date"))
    version = models.ForeignKey(PolicyVersion, models.PROTECT, verbose_name=_("version"), related_name="+")
    whole = models.BooleanField(_("all securities"))
    rules = models.TextField()
    market = models.TextField()
    fingerprint = models.CharField(max_length=64)

    class Meta:
        verbose_name = _("valuation run")
        verbose_name_plural = _("valuation runs")
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["date", "fingerprint", "whole"], name="valuation_run_once")]
        triggers = [append_only()]

    def __str__(self) -> str:
        return day(self.date)

    @cached_property
    def market_day(self) -> Day:
        """Return the market and the rules, read back from their documents."""
        return Day(documents.loads(self.market, Market), documents.loads(self.rules, Rules))
