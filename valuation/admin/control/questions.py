"""What the reports of portfolio control ask their reader: whose figures, and for which period."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from core.admin import LongReportPage
from core.models import User
from core.validation.errors import Refused
from core.web.forms import Form
from valuation.selectors.control.returns.reports import ReturnsPeriod, usual_period
from valuation.selectors.control.subjects import WHOLE_FUND, subject_choices
from valuation.selectors.nav.sizes import securities_held

MOST_LINES_AT_ONCE = 4000


class QuestionForm(Form):
    """A form that is read from a page's address, where what is left out takes its default."""

    def __init__(self, asked: dict[str, Any], actor: User) -> None:
        super().__init__(self.defaults(actor) | asked)

    def defaults(self, actor: User) -> dict[str, Any]:
        return {}


class SubjectForm(QuestionForm):
    subject = forms.ChoiceField(label=_("Portfolio or total"))

    def __init__(self, asked: dict[str, Any], actor: User) -> None:
        super().__init__({"subject": WHOLE_FUND} | asked, actor)
        fields: Any = self.fields
        fields["subject"].choices = subject_choices(actor)


class PeriodForm(QuestionForm):
    first = forms.DateField(label=_("From the end of"))
    last = forms.DateField(label=_("To the end of"))

    def defaults(self, actor: User) -> dict[str, Any]:
        return dict(zip(("first", "last"), usual_period(actor), strict=True))


class PeriodPage(LongReportPage):
    """A report for the period that its address asks for, or the same as a workbook."""

    permission = "valuation.view_nav"
    form_class: type[PeriodForm]

    def show(self, period: ReturnsPeriod, asked: dict[str, Any]) -> dict[str, Any]:
        raise NotImplementedError

    def download(self, period: ReturnsPeriod, asked: dict[str, Any]) -> HttpResponse:
        raise NotImplementedError

    def get_form(self, asked: dict[str, Any]) -> PeriodForm:
        return self.form_class(asked, self.actor)

    @cached_property
    def period(self) -> ReturnsPeriod:
        asked = self.form.cleaned_data
        return ReturnsPeriod(asked["first"], asked["last"], self.actor, asked.get("benchmark", ""))

    def is_long(self) -> bool:
        """Count the lines of the statements at the period's ends, and at each month's."""
        try:
            subject = self.period.subject(self.form.cleaned_data.get("subject", WHOLE_FUND))
        except Refused:
            return False  # the report says why
        statements = 1 + len({day.replace(day=1) for day in self.period.days[1:]})
        return statements * securities_held(subject.members, self.period.last) > MOST_LINES_AT_ONCE

    def report(self) -> HttpResponse:
        try:
            if self.request.GET.get("format") == "xlsx":
                return self.download(self.period, self.form.cleaned_data)
            return self.render(**self.show(self.period, self.form.cleaned_data))
        except Refused as refusal:
            self.form.add_error(None, str(refusal))
            return self.render()
