"""The fund on a date, and what is done to a day's NAVs together."""

from collections.abc import Iterator
from datetime import date
from functools import cached_property, partial
from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.admin.batches import BATCH_ACTIONS, BatchPage
from approvals.models import Proposal
from approvals.models.enums import NEXT_STEPS, Status
from approvals.selectors.permissions import ProposalPermissions
from core.admin import Button, FormPage, Page, Route, admin_url, job_url
from core.admin.jobs import REFRESH_SECONDS
from core.presentation import formatting
from core.validation.errors import Refused
from market.engine.calendar import Calendar
from market.selectors.inputs import trading_calendar
from valuation.admin.forms import DateForm
from valuation.engine.nav.days import nav_day_beside
from valuation.models import Nav, Operation, Portfolio
from valuation.presentation.nav.overview import Overview, PortfolioStatus, overview
from valuation.selectors.access import seen, sees_every_portfolio
from valuation.selectors.fair_value import schedule as valuation_schedule
from valuation.selectors.nav.calculation import check_nav_day
from valuation.selectors.nav.schedule import backlog, last_struck
from valuation.services.nav import navs, schedule


def overview_url(day: date | None = None) -> str:
    return admin_url(Nav, "overview", **({"date": day.isoformat()} if day else {}))


def latest_quoted() -> date:
    today = timezone.localdate()
    return valuation_schedule.backlog(today).latest or today


def period_button() -> Button:
    return Button(_("Strike a period"), admin_url(Nav, "strike_period"), "date_range")


def next_step(part: PortfolioStatus, *, prepares: bool) -> Any:
    if part.job and not part.job.is_finished:
        return _("It is being struck.")
    if not prepares and (part.nav is None or part.nav.proposal.is_editable):
        return _("The fund's accountant has yet to submit it.")
    if part.nav is None:
        return _("Strike it.")
    if part.nav.proposal.is_editable and part.is_stale:
        return _("Data have changed. Strike it again.")
    if part.nav.proposal.is_editable:
        return _("Supply what is missing:") if part.nav.value is None else _("Check the statement and submit it.")
    return _("It waits for a second person's decision.") if part.nav.proposal.status == Status.SUBMITTED else ""


class DatedPage(Page):
    @cached_property
    def date_form(self) -> DateForm:
        return DateForm({"date": self.request.GET.get("date") or last_struck(self.actor) or latest_quoted()})

    @cached_property
    def day(self) -> date | None:
        return self.date_form.cleaned_data["date"] if self.date_form.is_valid() else None

    def get_back_url(self) -> str:
        return overview_url(self.day)


class OverviewPage(DatedPage):
    template_name = "valuation/navs/overview.html"
    title = _("Fund overview")

    @cached_property
    def fund(self) -> Overview | None:
        return overview(self.day, self.actor) if self.day else None

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        response = super().get(request, *args, **kwargs)
        if self.fund and any(part.job and not part.job.is_finished for part in self.fund.parts):
            response["Refresh"] = REFRESH_SECONDS
        return response

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        behind = backlog(timezone.localdate(), Portfolio.objects.seen_by(self.actor))
        context = super().get_context_data(form=self.date_form, waits_for=behind.waits_for())
        if not self.fund:
            return context
        calendar = trading_calendar()
        context["neighbours"] = list(self.neighbours(self.fund.date, calendar))
        try:
            check_nav_day(self.fund.date, calendar)
        except Refused as refusal:
            if not any(part.nav for part in self.fund.parts):  # the calendar may have changed since
                return context | {"day_off": str(refusal)}
        step = partial(next_step, prepares=self.actor.has_perm(navs.PREPARE))
        return context | {
            "title": _("The fund on %(date)s") % {"date": formatting.day(self.fund.date)},
            "buttons": list(self.steps(self.fund)) if self.fund.parts else [],
            "first_hint": self.first_hint(),
            "first_steps": self.first_steps(),
            "fund": self.fund,
            "pools": [(total, [(part, step(part)) for part in total.parts]) for total in self.fund.totals],
        }

    def neighbours(self, day: date, calendar: Calendar) -> Iterator[Button]:
        yield Button(_("Previous NAV date"), overview_url(nav_day_beside(day, -1, calendar)), "arrow_back")
        if (following := nav_day_beside(day, 1, calendar)) <= timezone.localdate():
            yield Button(_("Next NAV date"), overview_url(following), "arrow_forward")

    def first_hint(self) -> Any:
        if self.actor.has_perm(navs.PREPARE):
            return _("Load the portfolios and their operations. NAV is then struck for each working day.")
        if sees_every_portfolio(self.actor) or Portfolio.objects.seen_by(self.actor).exists():
            return self.model_admin.empty_hint
        return _("No portfolio is open to you yet. Ask the fund's administrator to link your account to your company.")

    def first_steps(self) -> list[Button]:
        if not self.actor.has_perm(navs.PREPARE):
            return []
        return [
            Button(_("Portfolios"), admin_url(Portfolio), "work"),
            Button(_("Portfolio operations"), admin_url(Operation), "swap_horiz"),
        ]

    def steps(self, fund: Overview) -> Iterator[Button]:
        day, permissions = fund.date.isoformat(), ProposalPermissions(self.actor)
        complete = [part.nav.proposal for part in fund.parts if part.nav and part.nav.value is not None]
        has_stale = any(part.is_stale and part.nav and part.nav.proposal.is_editable for part in fund.parts)
        actions = [
            each for each in NEXT_STEPS if each in BATCH_ACTIONS and any(permissions.allow(each, p) for p in complete)
        ]
        if self.actor.has_perm(navs.PREPARE):
            is_next = not actions and any(part.nav is None or part.nav.proposal.is_editable for part in fund.parts)
            url = admin_url(Nav, "strike_day", date=day)
            yield Button(StrikePage.title, url, "play_arrow", "primary" if is_next or has_stale else "plain")
            yield period_button()
        for action in actions:
            yield Button(action.label, admin_url(Nav, "batch", date=day, action=action), "checklist", "primary")


class StrikePage(DatedPage, FormPage):
    title = submit_label = _("Strike NAV")
    intro = _(
        "Drafts each portfolio's NAV, or works its draft out again. What was submitted or approved stays as it is."
    )
    permission = navs.PREPARE
    form_class = DateForm

    def get_initial(self) -> dict[str, Any]:
        return {"date": self.day}

    def perform(self, form: Any) -> str:
        day = form.cleaned_data["date"]
        return job_url(schedule.start_day(day, self.actor), then=overview_url(day), back=overview_url(day))


class NavBatchPage(BatchPage):
    """A batch action on the NAVs that a subclass gives."""

    ordering = ("nav__portfolio__code", "nav__date")

    def get_navs(self) -> QuerySet[Nav]:
        raise NotImplementedError

    @cached_property
    def navs(self) -> QuerySet[Nav]:
        return seen(self.get_navs(), self.actor)

    def get_proposals(self) -> QuerySet[Proposal]:
        return Proposal.objects.filter(nav__in=self.navs)


class DayBatchPage(DatedPage, NavBatchPage):
    def get_navs(self) -> QuerySet[Nav]:
        return Nav.objects.current().filter(date=self.day) if self.day else Nav.objects.none()


ROUTES = [
    Route("overview/", OverviewPage, "overview"),
    Route("overview/strike/", StrikePage, "strike_day"),
    Route("overview/batch/", DayBatchPage, "batch"),
]
