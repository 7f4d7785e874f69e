"""The expert inputs in force and the day's credit spreads, for those who work out NAV themselves."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.admin import Button, Page, admin_url
from core.presentation.spreadsheets import FORMATS, download
from core.validation.errors import Refused
from valuation.admin.forms import DateForm
from valuation.models import ExpertInput
from valuation.presentation.fair_value.shared_inputs import DayInputs


class InputsInForcePage(Page):
    template_name = "valuation/judgements/in_force.html"
    title = _("Inputs and spreads")
    permission = "valuation.view_nav"

    @cached_property
    def form(self) -> DateForm:
        return DateForm({"date": self.request.GET.get("date") or timezone.localdate()})

    @cached_property
    def given(self) -> DayInputs | None:
        try:
            return DayInputs(self.form.cleaned_data["date"], self.actor) if self.form.is_valid() else None
        except Refused as refusal:
            self.form.add_error("date", str(refusal))
            return None

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        table, _dot, extension = request.GET.get("download", "").partition(".")
        if self.given and table in ("inputs", "spreads") and extension in FORMATS:
            sheet = self.given.inputs_sheet() if table == "inputs" else self.given.spreads_sheet()
            return download(sheet, extension, f"{table}-{self.given.date}")
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        buttons = {f"{table}_buttons": self._downloads(table) for table in ("inputs", "spreads")}
        return super().get_context_data(given=self.given, form=self.form, **buttons, **kwargs)

    def _downloads(self, table: str) -> Sequence[Button]:
        day = self.given.date.isoformat() if self.given else ""
        return [
            Button(label, admin_url(ExpertInput, "in_force", date=day, download=f"{table}.{extension}"), "download")
            for extension, label in (("xlsx", "Excel"), ("csv", "CSV"))
        ]
