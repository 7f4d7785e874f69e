"""The days that differ from the built-in calendar."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.models import Audited, Loaded
from core.presentation.formatting import day
from market.engine.enums import HOME_VENUE


class CalendarDay(Audited, Loaded):
    """One day's override of the built-in production calendar. A blank leaves that question to the usual rule."""

    date = models.DateField(_("date"))
    venue = models.CharField(
        _("venue"), max_length=20, default=HOME_VENUE, help_text=_("For a foreign venue, only trading days count.")
    )
    working = models.BooleanField(_("working day"), null=True, blank=True)
    trading = models.BooleanField(_("trading day"), null=True, blank=True)

    class Meta:
        verbose_name = _("calendar day")
        verbose_name_plural = _("calendar")
        ordering = ["-date"]
        constraints = [models.UniqueConstraint(fields=["date", "venue"], name="calendar_day_once")]

    def __str__(self) -> str:
        return day(self.date)
