"""The page that draws the yield curve on a day."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.admin import Button, Page, admin_url
from core.presentation.charts import Chart, ChartSeries
from core.web.forms import Form
from market.admin.buttons import upload_buttons
from market.engine.curve import PLACES
from market.models import CurveDay
from market.selectors.inputs import curve_on

# The terms, in years, of the Bank of Russia's table.
TERMS = [Decimal(term) for term in ("0.25", "0.5", "0.75", 1, 2, 3, 5, 7, 10, 15, 20, 30)]
DRAWN_TERMS = [Decimal(quarters) / 4 for quarters in range(1, 121)]


class DateForm(Form):
    date = forms.DateField(label=_("Date"))


class CurvePage(Page):
    template_name = "market/curve.html"
    title = _("Zero-coupon yield curve")

    def get_buttons(self) -> Sequence[Button]:
        return [Button(_("Parameters by day"), admin_url(CurveDay), "table"), *upload_buttons(self.actor)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = DateForm({"date": self.object.date if self.object else timezone.localdate(), **self.request.GET.dict()})
        context = super().get_context_data(form=form, **kwargs)
        if form.is_valid() and (curve := curve_on(form.cleaned_data["date"])):
            line = ChartSeries(_("Yield"), [(term, curve.rate(term)) for term in DRAWN_TERMS])
            context |= {
                "curve": curve,
                "rates": [(term, curve.rate(term)) for term in TERMS],
                "spec": Chart("line", self.title, [line], _("Term, years"), _("Yield"), "%", PLACES),
            }
        return context
