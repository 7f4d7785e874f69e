"""Which approved NAVs a late correction would change, and restating them."""

from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from approvals.admin.batches import BATCH_ACTIONS
from approvals.selectors.permissions import ProposalPermissions
from core.admin import Button, FormPage, Page, Route, admin_url, job_url
from core.db.fields import validate_year
from core.models import Job
from core.presentation import formatting
from core.web.forms import Form, ids_among
from valuation.admin.nav.overview import NavBatchPage
from valuation.engine.nav.revisions import Revision
from valuation.models import Nav, NavDiscrepancy, labels
from valuation.presentation.nav.changes import particulars_of
from valuation.presentation.nav.headings import changes_by_nav
from valuation.selectors.access import seen
from valuation.selectors.freshness import first_unchecked
from valuation.selectors.nav.restatements import open_restatements, restatable
from valuation.services.nav import corrections, navs

LINES_SHOWN = 5


class SinceForm(Form):
    since = forms.DateField(
        label=_("Work out again from"),
        required=False,
        validators=[validate_year],
        help_text=_("Blank: the whole history."),
    )


class RestatingForm(Form):
    reason = forms.CharField(label=_("What was corrected, and why"), widget=forms.Textarea(attrs={"rows": 3}))


def _name(revision: Revision) -> str:
    line = revision.line
    of = line.security or line.estate or line.party or line.operation or line.currency
    return f"{labels.ITEMS[line.item]} · {of}"


class SaysWhenStale(Page):
    """A page of the last check's findings, which says so if data have changed since."""

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        if (first := first_unchecked(seen(Nav.objects.standing(), self.actor))) is None:
            return context
        said = _("This list is stale: data or rules have changed since the NAVs from %(date)s on were last checked.")
        check = Button(_("Check again"), admin_url(Nav, "check", since=first))
        return context | {
            "stale": said % {"date": formatting.day(first)},
            "refresh": [check] if self.actor.has_perm(navs.PREPARE) else [],
        }


class CorrectionsPage(SaysWhenStale):
    template_name = "valuation/navs/corrections.html"
    title = _("Late corrections")

    @cached_property
    def checked(self) -> Job | None:
        return Job.objects.filter(name=corrections.CHECK).exclude(finished_at=None).order_by("pk").last()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page = self.paginate(NavDiscrepancy.objects.seen_by(self.actor).for_lists(), 50)
        drafts = seen(open_restatements(), self.actor).for_lists()
        restating = {draft.proposal.corrects_id: draft for draft in drafts}
        terms = changes_by_nav([each.nav_id for each in page])
        rows = [
            (
                each,
                terms[each.nav_id],
                [(_name(revision), revision, particulars_of(revision)) for revision in each.lines[:LINES_SHOWN]],
                max(0, len(each.lines) - LINES_SHOWN),
                restating.get(each.nav.proposal_id),
            )
            for each in page
        ]
        since = date.fromisoformat(self.checked.arguments["since"]) if self.checked else date.min
        return super().get_context_data(page=page, rows=rows, since=since if since > date.min else None)

    def check_buttons(self) -> list[Button]:
        button = Button(CheckPage.title, admin_url(Nav, "check"), "history", "plain" if self.checked else "primary")
        return [button] if self.actor.has_perm(navs.PREPARE) else []

    def get_buttons(self) -> list[Button]:
        buttons = self.check_buttons()
        if self.actor.has_perm(navs.PREPARE) and restatable(self.actor).exists():
            buttons.append(Button(RestatePage.title, admin_url(Nav, "restate"), "edit", "primary"))
        if self._may_act_on_restatements():
            buttons.append(Button(_("Restatements under way"), admin_url(Nav, "restatements"), "checklist", "primary"))
        return buttons

    def _may_act_on_restatements(self) -> bool:
        permissions, drafts = ProposalPermissions(self.actor), seen(open_restatements(), self.actor).for_lists()
        return any(permissions.allow(action, draft.proposal) for draft in drafts for action in BATCH_ACTIONS)


class BackToCorrections:
    def get_back_url(self) -> str:
        return admin_url(Nav, "corrections")


class CheckPage(BackToCorrections, FormPage):
    title = submit_label = _("Check approved NAVs")
    intro = _("Works each one out again from today's data, and lists those that differ. It changes none of them.")
    permission = navs.PREPARE
    form_class = SinceForm

    def get_initial(self) -> dict[str, Any]:
        return {"since": self.request.GET.get("since")}

    def perform(self, form: SinceForm) -> str:
        job = corrections.start_check(self.actor, form.cleaned_data["since"])
        return job_url(job, then=self.get_back_url(), back=self.get_back_url())


class RestatePage(BackToCorrections, SaysWhenStale, FormPage):
    template_name = "valuation/navs/restate.html"
    title = submit_label = _("Restate")
    intro = _("Opens a draft for each that is ticked. An approved NAV stands until its restatement is approved.")
    permission = navs.PREPARE
    form_class = RestatingForm

    @cached_property
    def ticked(self) -> set[int]:
        return ids_among(self.request.POST.getlist("navs"))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(found=restatable(self.actor).for_lists(), **kwargs)

    def perform(self, form: RestatingForm) -> str:
        job = corrections.start_restating(self.actor, form.cleaned_data["reason"], self.ticked)
        return job_url(job, then=admin_url(Nav, "restatements"), back=self.get_back_url())


class RestatementsPage(BackToCorrections, NavBatchPage):
    def get_navs(self) -> QuerySet[Nav]:
        return open_restatements()


ROUTES = [
    Route("corrections/", CorrectionsPage, "corrections"),
    Route("corrections/check/", CheckPage, "check"),
    Route("corrections/restate/", RestatePage, "restate"),
    Route("corrections/batch/", RestatementsPage, "restatements"),
]
