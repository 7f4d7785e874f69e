"""One security's values over time."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.admin import Button, Page, admin_url
from core.presentation.charts import Chart, ChartSeries
from core.web.forms import AutocompleteField, Form
from market.models import Security
from valuation.models import Valuation
from valuation.selectors.freshness import valuations_with_staleness


class SecurityForm(Form):
    security: forms.Field = AutocompleteField(Security.objects.all(), label=_("Security"))


class ValueHistoryPage(Page):
    template_name = "valuation/values/history.html"
    title = _("History of values")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = SecurityForm(self.request.GET if "security" in self.request.GET else None)
        if not form.is_valid():
            return super().get_context_data(form=form, **kwargs)
        security = form.cleaned_data["security"]
        own = Valuation.objects.filter(security=security)
        points = list(own.current().order_by("date").values_list("date", "value"))
        chart = Chart("line", self.title, [ChartSeries(security.code, points)], unit=security.currency, places=2)
        rows = valuations_with_staleness(own).with_previous().with_replaced().with_rules_replaced().with_yields()
        return super().get_context_data(
            form=form,
            title=_("Values of %(security)s") % {"security": security.code},
            buttons=[Button(_("Security"), admin_url(security), "contract")],
            is_bond=security.is_bond,
            spec=chart if sum(value is not None for _day, value in points) > 1 else None,
            page=self.paginate(rows.order_by("-date", "-number")),
            **kwargs,
        )
