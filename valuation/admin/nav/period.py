"""Catching up: striking a period's NAVs, and submitting them together."""

from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.admin import FormPage, Route, admin_url, job_url
from core.models import User
from core.web.forms import Form, ids_among
from valuation.admin.nav.overview import NavBatchPage, latest_quoted, overview_url
from valuation.models import Nav, Portfolio
from valuation.services.nav import navs, schedule


class PeriodForm(Form):
    first = forms.DateField(label=_("First day"))
    last = forms.DateField(label=_("Last day"), help_text=_("At most a quarter at a time."))


class StrikePeriodForm(PeriodForm):
    portfolios = forms.ModelMultipleChoiceField(
        Portfolio.objects.none(),
        label=_("Portfolios"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Tick none to strike them all."),
    )

    def __init__(self, actor: User, **options: Any) -> None:
        super().__init__(**options)
        fields: Any = self.fields
        fields["portfolios"].queryset = Portfolio.objects.seen_by(actor)


class StrikePeriodPage(FormPage):
    title = _("Strike a period")
    submit_label = _("Strike NAV")
    intro = _(
        "Drafts NAV for each working day and month end, or works its draft out again. "
        "What was submitted or approved stays as it is."
    )
    permission = navs.PREPARE
    form_class = StrikePeriodForm

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"actor": self.actor}

    def get_initial(self) -> dict[str, Any]:
        last = latest_quoted()
        return {"first": last.replace(day=1), "last": last}

    def get_back_url(self) -> str:
        return overview_url()

    def perform(self, form: StrikePeriodForm) -> str:
        asked = form.cleaned_data
        job = schedule.start_period(actor=self.actor, **asked)
        chosen = [portfolio.pk for portfolio in asked["portfolios"]]
        batch = admin_url(Nav, "period_batch", first=asked["first"], last=asked["last"], portfolio=chosen)
        return job_url(job, then=batch, back=batch)


class PeriodBatchPage(NavBatchPage):
    @cached_property
    def period(self) -> dict[str, Any]:
        form = PeriodForm(self.request.GET)
        return form.cleaned_data if form.is_valid() else {}

    def get_navs(self) -> QuerySet[Nav]:
        if not self.period:
            return Nav.objects.none()
        found = Nav.objects.current().editable().filter(date__range=(self.period["first"], self.period["last"]))
        chosen = ids_among(self.request.GET.getlist("portfolio"))
        return found.filter(portfolio__in=chosen) if chosen else found

    def get_back_url(self) -> str:
        return admin_url(Nav)


ROUTES = [
    Route("period/strike/", StrikePeriodPage, "strike_period"),
    Route("period/batch/", PeriodBatchPage, "period_batch"),
]
