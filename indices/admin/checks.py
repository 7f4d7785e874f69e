"""The page of the day's checks."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from core.admin import Button, LongReportPage, admin_url
from core.db.fields import validate_year
from core.web.forms import Form
from indices.models import Value
from indices.presentation.checks import check_lines
from indices.selectors.bases import latest_sizes
from indices.selectors.day_checks import day_checks
from indices.services import values

MOST_AT_ONCE = 1000  # constituents of all the indices


class CheckedDayForm(Form):
    date = forms.DateField(label=_("Date"), required=False, validators=[validate_year])


class ChecksPage(LongReportPage):
    template_name = "indices/values/checks.html"
    title = _("The day's checks")

    def get_buttons(self) -> Sequence[Button]:
        if not self.actor.has_perm(values.PREPARE):
            return []
        return [Button(_("Calculate now"), admin_url(Value, "calculate"), "play_arrow")]

    def get_form(self, asked: dict[str, Any]) -> CheckedDayForm:
        return CheckedDayForm(asked)

    def is_long(self) -> bool:
        return sum(latest_sizes().values()) > MOST_AT_ONCE

    def report(self) -> HttpResponse:
        return self.render(rows=[(each, check_lines(each)) for each in day_checks(self.form.cleaned_data["date"])])
