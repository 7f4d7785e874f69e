"""The page of listing checks, and the list of their thresholds."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.admin import AuditedAdmin, Button, Page, Route, admin_url, number_column
from core.validation.errors import Refused
from core.web.forms import Form
from freefloat.models import Coefficient, ListingThreshold, Methodology
from freefloat.presentation.listing import ListingRow, listing_checks


class ChecksForm(Form):
    methodology = forms.ModelChoiceField(
        Methodology.objects.all(), label=_("Methodology"), to_field_name="code", empty_label=None
    )
    date = forms.DateField(label=_("Date"))


class ChecksPage(Page):
    template_name = "freefloat/listing_checks.html"
    title = _("Listing checks")
    permission = "freefloat.view_coefficient"

    def get_buttons(self) -> Sequence[Button]:
        return [Button(_("Listing thresholds"), admin_url(ListingThreshold), "tune")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = ChecksForm({"methodology": _last_used(), "date": _latest_day(), **self.request.GET.dict()})
        # Without `opts` the breadcrumb names this page, not the thresholds that it is routed under.
        context = super().get_context_data(form=form, opts=None, content_title=self.title, **kwargs)
        if not form.is_valid():
            return context
        try:
            report = listing_checks(form.cleaned_data["methodology"], form.cleaned_data["date"])
        except Refused as refusal:
            form.add_error(None, str(refusal))
            return context
        below = [row.check.stay for row in report.rows if row.check.stay and row.check.stay.below_since]
        return context | {
            "report": report,
            "page": self.paginate(sorted(report.rows, key=_urgency)),
            "below": len(below),
            "breached": sum(stay.breached for stay in below),
            "incomplete": sum(bool(row.check.missing) for row in report.rows),
        }


def _last_used() -> str | None:
    """Return the code of the methodology to offer first.

    A methodology that leaves out applicants, as that of the indices does, is not meant for listing.
    """
    values = Coefficient.objects.filter(assessment__version__covers_applicants=True)
    latest = values.order_by("-id").values_list("methodology__code", flat=True).first()
    return latest or Methodology.objects.order_by("id").values_list("code", flat=True).first()


def _latest_day() -> date:
    """Return today, unless a value was approved in a time zone where it is tomorrow already."""
    today = timezone.localdate()
    tomorrow = today + timedelta(days=1)
    return tomorrow if Coefficient.objects.filter(approved_on=tomorrow).exists() else today


def _urgency(row: ListingRow) -> tuple[bool, int, bool]:
    """Return a sort key that puts those longest below a threshold first, then applicants."""
    days = row.check.stay.days_below if row.check.stay else None
    return days is None, -(days or 0), row.check.stay is not None and not row.applying_for


@admin.register(ListingThreshold)
class ListingThresholdAdmin(AuditedAdmin):
    routes = [Route("checks/", ChecksPage, "checks")]
    empty_hint = _("Add the thresholds of each quotation list from your listing rules.")
    list_display = [
        "level",
        "valid_from",
        number_column("enter_percent", _("free float to enter, percent")),
        number_column("stay_percent", _("free float to stay, percent")),
        "source",
        "is_checked",
    ]
    fieldsets = [
        (None, {"fields": ["level", "valid_from", "source", "is_example"]}),
        (_("To enter"), {"fields": ["enter_percent", "ordinary_worth", "preferred_worth"]}),
        (
            _("To enter, for a smaller issuer"),
            {
                "description": _("Leave these blank if the threshold does not depend on the issuer's capitalisation."),
                "fields": ["small_issuer_up_to", "small_issuer_percent", "small_issuer_slope"],
            },
        ),
        (_("To stay"), {"fields": ["stay_percent", "stay_months"]}),
    ]

    @admin.display(description=_("checked against the listing rules"), boolean=True)
    def is_checked(self, threshold: ListingThreshold) -> bool:
        return not threshold.is_example

    def list_buttons(self, request: HttpRequest) -> Sequence[Button]:
        return [Button(ChecksPage.title, admin_url(ListingThreshold, "checks"), "rule"), *super().list_buttons(request)]
