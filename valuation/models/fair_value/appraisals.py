"""Appraisers' reports on securities and real estate."""

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from approvals.models.triggers import editable_only
from core.db.constraints import check
from core.db.fields import ExactField
from core.presentation.formatting import day
from valuation.models.fair_value.judgements import Judgement
from valuation.models.portfolios import Estate


class Appraisal(Judgement):
    """An appraiser's value of one unit, with accrued interest.

    It is used only if it meets all three conditions [main text, 4].
    """

    KEY = ("security", "estate", "date")

    estate = models.ForeignKey(
        Estate, models.PROTECT, verbose_name=_("property"), null=True, blank=True, related_name="appraisals"
    )
    value = ExactField(_("value of one unit"))
    appraiser = models.CharField(_("appraiser and report"), max_length=300, blank=True)
    qualified = models.BooleanField(_("the appraiser is qualified"), default=True)
    under_ifrs13 = models.BooleanField(_("made under IFRS 13"), default=True)
    net_of_taxes = models.BooleanField(_("net of taxes"), default=True)

    observed = ("date",)

    class Meta:
        verbose_name = _("appraisal")
        verbose_name_plural = _("appraisals")
        ordering = ["-date", "-id"]
        default_permissions = ["view"]
        permissions = [("prepare_appraisal", "Can prepare an appraisal")]
        constraints = [check("appraisal_value", Q(value__gte=0), _("It cannot be negative."))]
        triggers = [editable_only()]

    def __str__(self) -> str:
        return f"{self.subject_code()} · {day(self.date)}"

    @property
    def is_usable(self) -> bool:
        return self.qualified and self.under_ifrs13 and self.net_of_taxes

    @property
    def bears_on_securities(self) -> bool:
        return self.security_id is not None

    def clean(self) -> None:
        if (self.security is None) == (self.estate is None):
            raise ValidationError({"security": _("An appraisal is of a security or of a property, and not of both.")})

    def subject_code(self) -> str:
        subject = self.security or self.estate
        return subject.code if subject else ""
