"""The fund's own spreads, groups, values, forecasts and substitutes."""

import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from approvals.models.triggers import editable_only
from core.db.constraints import check, one_of
from core.db.fields import ExactField
from core.presentation.formatting import NOTHING, day, number
from market.models import Entity, Security
from market.models.validators import validate_code
from valuation.models.fair_value.judgements import Judgement
from valuation.models.portfolios import BANKS


class Input(models.TextChoices):
    """The type of an expert input."""

    SPREAD = "spread", pgettext_lazy("input", "Credit spread, bp")
    PREMIUM = "premium", pgettext_lazy("input", "Premium, bp")
    DEPOSIT_PREMIUM = "deposit_premium", pgettext_lazy("input", "Premium on subordinated deposits, bp")
    GROUP = "group", pgettext_lazy("input", "Rating group")
    VALUE = "value", pgettext_lazy("input", "Value of one unit")
    IMPAIRMENT = "impairment", pgettext_lazy("input", "Impairment of an issuer")
    RECOVERY = "recovery", pgettext_lazy("input", "Expected recovery from a failed debtor, percent")
    FORECAST = "forecast", pgettext_lazy("input", "Forecast, percent")
    ADDITIONAL_ISSUE = "additional_issue", pgettext_lazy("input", "Additional issue")
    PLACEMENT = "placement", pgettext_lazy("input", "Price at a placement auction")
    CONVERSION = "conversion", pgettext_lazy("input", "Conversion")


# What each kind of input must give. It gives none of the others.
INPUT_FIELDS = {
    Input.SPREAD: ("security", "value"),
    Input.PREMIUM: ("security", "value"),
    Input.DEPOSIT_PREMIUM: ("entity", "value"),
    Input.GROUP: ("security", "group"),
    Input.VALUE: ("security", "value"),
    Input.IMPAIRMENT: ("entity",),
    Input.RECOVERY: ("entity", "value"),
    Input.FORECAST: ("indicator", "value"),
    Input.ADDITIONAL_ISSUE: ("security", "source"),
    Input.PLACEMENT: ("security", "value"),
    Input.CONVERSION: ("security", "source", "value"),
}
_FOR_BONDS = (Input.SPREAD, Input.PREMIUM, Input.GROUP)


class ExpertInput(Judgement):
    """A figure or choice of the fund's own.

    It holds from its date until the next of its type, or through the day before `until`.
    """

    KEY = ("input", "security", "entity", "indicator", "year", "date")

    input = models.CharField(pgettext_lazy("expert input", "kind"), max_length=20, choices=Input)
    entity = models.ForeignKey(
        Entity, models.PROTECT, verbose_name=_("issuer"), null=True, blank=True, related_name="+"
    )
    until = models.DateField(_("until"), null=True, blank=True)
    value = ExactField(_("value"), null=True, blank=True, help_text=_("For a conversion: new shares per old one."))
    observable = models.BooleanField(_("observable"), default=False)
    group = models.CharField(_("rating group"), max_length=20, blank=True)
    source = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("main issue or source"), null=True, blank=True, related_name="+"
    )
    indicator = models.CharField(_("coupon index"), max_length=64, blank=True, validators=[validate_code])
    year = models.PositiveSmallIntegerField(
        _("from the year"), null=True, blank=True, help_text=_("For a forecast. Blank: for any year.")
    )
    reason = models.TextField(_("reason"))

    class Meta:
        verbose_name = _("expert input")
        verbose_name_plural = _("expert inputs")
        ordering = ["-date", "-id"]
        default_permissions = ["view"]
        permissions = [("prepare_expertinput", "Can prepare an expert input")]
        constraints = [
            one_of("expert_input_kind", "input", Input),
            check("expert_input_dates", Q(until__gt=F("date")), _("It must end after the day that it starts.")),
            check("expert_input_source", ~Q(source=F("security")) | Q(source=None), _("It cannot be its own source.")),
        ]
        triggers = [editable_only()]

    def __str__(self) -> str:
        return f"{self.get_input_display()} · {self.subject_code()} · {day(self.date)}"

    def subject_code(self) -> str:
        subject = self.security or self.entity
        return subject.code if subject else self.indicator

    @property
    def bears_on_securities(self) -> bool:
        return self.input not in (Input.DEPOSIT_PREMIUM, Input.RECOVERY)

    def figure(self) -> str:
        """Return what it sets, for a list."""
        if self.value is not None:
            return number(self.value)
        return self.group or (self.source.code if self.source else NOTHING)

    def renewal(self, start: datetime.date) -> "ExpertInput":
        """Return an unsaved copy that starts on a later day."""
        return ExpertInput(**self.stated() | {"date": start, "until": None})

    def clean(self) -> None:
        if self.input in INPUT_FIELDS and (faults := self._shape_faults() or self._value_faults()):
            raise ValidationError(faults)

    def _shape_faults(self) -> dict[str, Any]:
        needed = INPUT_FIELDS[Input(self.input)]
        names = ("security", "entity", "value", "group", "source", "indicator", "year")
        given = {name for name in names if self.serializable_value(name) not in (None, "")}
        spare = given - {*needed, *(["year"] if self.input == Input.FORECAST else [])}
        return dict.fromkeys(sorted(set(needed) - given), _("Required for this type of input.")) | dict.fromkeys(
            sorted(spare), _("Not used for this type of input. Leave it blank.")
        )

    def _value_faults(self) -> dict[str, Any]:
        if self.input in _FOR_BONDS and self.security and self.security.type and not self.security.is_bond:
            return {"security": _("This type of input is for a bond.")}
        if self.input == Input.DEPOSIT_PREMIUM and self.entity and self.entity.kind not in BANKS:
            return {"entity": _("This type of input is for a bank.")}
        if self.value is not None and self.value < 0 and self.input not in (Input.SPREAD, Input.FORECAST):
            return {"value": _("It cannot be negative.")}
        if self.input == Input.RECOVERY and self.value is not None and self.value > 100:
            return {"value": _("No more than 100 percent can be recovered.")}
        if self.value == 0 and self.input in (Input.PLACEMENT, Input.CONVERSION):
            return {"value": _("The value must be above zero.")}
        return {}
