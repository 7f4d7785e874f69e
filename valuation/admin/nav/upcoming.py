"""The page of the coupons, offers, maturities and dividends that are coming."""

from datetime import date
from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.admin import Button, LongReportPage, Route, admin_url
from core.presentation.spreadsheets import FORMATS
from core.validation.errors import Refused
from core.web.forms import Form
from valuation.models import Portfolio
from valuation.presentation.nav import upcoming
from valuation.selectors.nav.sizes import is_large_fund
from valuation.selectors.nav.upcoming import USUAL_PERIOD, outlook


class UpcomingForm(Form):
    date = forms.DateField(label=_("Held on"))
    last = forms.DateField(label=_("Last day"))


class UpcomingPage(LongReportPage):
    template_name = "valuation/nav/upcoming.html"
    title = upcoming.TITLE

    def get_form(self, asked: dict[str, Any]) -> UpcomingForm:
        today = timezone.localdate()
        return UpcomingForm({"date": today, "last": today + USUAL_PERIOD} | asked)

    def is_long(self) -> bool:
        return is_large_fund(self.form.cleaned_data["date"])

    def report(self) -> HttpResponse:
        day, last = self.form.cleaned_data["date"], self.form.cleaned_data["last"]
        try:
            outlooks = outlook(Portfolio.objects.seen_by(self.actor, day).order_by("code"), day, last)
        except Refused as refusal:
            self.form.add_error("last", str(refusal))
            return self.render()
        if (extension := self.request.GET.get("format")) in FORMATS:
            return upcoming.download(outlooks, day, extension)
        shown = [
            (each, [(row, upcoming.KINDS[row.event.kind], upcoming.remark_on(row.event)) for row in each.rows])
            for each in outlooks
            if each.rows
        ]
        return self.render(outlooks=shown, buttons=self.downloads(day, last), is_asked=True)

    def downloads(self, day: date, last: date) -> list[Button]:
        return [
            Button(label, admin_url(Portfolio, "upcoming", date=day, last=last, format=extension), "download")
            for extension, label in (("xlsx", "Excel"), ("csv", "CSV"))
        ]


ROUTES = [Route("upcoming/", UpcomingPage, "upcoming")]
