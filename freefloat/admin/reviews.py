"""The list of reviews, and a review's own pages."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.contrib import admin
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from approvals.admin.batches import BATCH_ACTIONS, BatchPage
from approvals.admin.papers import PaperDownload
from approvals.models import Proposal
from approvals.models.enums import APPROVED_STATUSES, Action, Status
from approvals.selectors.permissions import ProposalPermissions
from approvals.selectors.summaries import ProposalSummary, outlines_of, summaries_of
from core.admin import Button, FormPage, Page, ReadOnlyAdmin, Route, admin_url, job_url
from core.web.forms import Form
from freefloat.admin.new_assessments import ExtraordinaryReviewPage, RegularReviewPage
from freefloat.models import Assessment, Coefficient, Review
from freefloat.presentation.explanation import points
from freefloat.presentation.messages import obstacle_text
from freefloat.selectors.assessments import previous_values
from freefloat.selectors.order import out_of_order
from freefloat.selectors.reviews import missing_securities
from freefloat.services import reviews
from freefloat.services.assessments import PREPARE

# Such an assessment stays on the page, but its security is counted by the one that takes its place.
REPLACED = (Status.REJECTED, Status.SUPERSEDED)
PER_PAGE = 100


class ReviewPage(Page):
    template_name = "freefloat/review.html"

    @cached_property
    def proposals(self) -> QuerySet[Proposal]:
        return Proposal.objects.filter(assessment__review=self.object)

    @cached_property
    def outlines(self) -> list[ProposalSummary]:
        return outlines_of(self.proposals.select_related("submission").order_by("assessment__security__code", "pk"))

    # These two are released names. The page itself reads no more than one page of assessments.

    @cached_property
    def assessments(self) -> list[Assessment]:
        found = Assessment.objects.filter(review=self.object).with_figures()
        return list(found.select_related("proposal__submission").order_by("security__code", "pk"))

    @cached_property
    def summaries(self) -> list[ProposalSummary]:
        return summaries_of(assessment.proposal for assessment in self.assessments)

    def get_buttons(self) -> Sequence[Button]:
        permissions = ProposalPermissions(self.actor)
        drafts = [each.proposal for each in self.outlines if each.proposal.is_editable]
        blocked = permissions.obstacles(drafts[:PER_PAGE])  # of the rest, the page that submits them tells
        ready = [each for each in drafts if each.pk not in blocked][:1]  # the rights to all drafts are the same
        ready += [each.proposal for each in self.outlines if not (each.proposal.is_editable or each.is_embargoed)]
        offered = [action for action in BATCH_ACTIONS if any(permissions.allow(action, proposal) for proposal in ready)]
        buttons = [
            Button(action.label, admin_url(self.object, "batch", action=action), style="plain" if place else "primary")
            for place, action in enumerate(offered)
        ]
        if blocked or Action.SUBMIT in offered:
            buttons.append(Button(_("Recalculate all"), admin_url(self.object, "calculate"), "calculate"))
        return buttons

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page, missing = self.paginate(self.outlines, PER_PAGE), missing_securities(self.object)
        statuses = Counter(each.proposal.status for each in self.outlines)
        live = [each.deadlines for each in self.outlines if each.proposal.status not in REPLACED]
        return super().get_context_data(
            page=page,
            rows=_rows(list(page)),
            statuses=[(status.label, statuses[status]) for status in Status if statuses[status]],
            approved=sum(statuses[status] for status in APPROVED_STATUSES),
            expected=len(live) + len(missing),
            approve_by=min(filter(None, (each.approve_by for each in live)), default=None),
            disclose_by=min(filter(None, (each.disclose_by for each in live)), default=None),
            missing=missing,
            proposals=self.proposals,
            **kwargs,
        )


def _rows(outlines: list[ProposalSummary]) -> list[dict[str, Any]]:
    found = Assessment.objects.filter(proposal__in=[each.proposal for each in outlines]).with_figures()
    assessments = {each.proposal_id: each for each in found}
    previous, bars = previous_values(assessments.values()), out_of_order(assessments.values())
    shown = ((assessments[each.proposal.pk], each) for each in outlines)
    return [
        _row(each, previous[each], outline, bars.get(each.proposal_id, outline.hindrance)) for each, outline in shown
    ]


def _row(assessment: Assessment, previous: Coefficient | None, summary: ProposalSummary, bar: str) -> dict[str, Any]:
    # What is approved after a rejection would pass for the old value.
    old = previous.value if previous and assessment.proposal.status != Status.REJECTED else None
    new = assessment.figure
    return {
        "assessment": assessment,
        "old": assessment.version.shown(old),
        "new": assessment.version.shown(new),
        "change": None if old is None or new is None else points(new - old),
        "due": summary.due,
        "blocked_by": bar or obstacle_text(assessment),
    }


class ReviewBatchPage(BatchPage):
    def get_proposals(self) -> QuerySet[Proposal]:
        return Proposal.objects.filter(assessment__review=self.object).exclude(status__in=REPLACED)


class ReviewPaperDownload(PaperDownload):
    def get_proposals(self) -> QuerySet[Proposal]:
        return Proposal.objects.filter(assessment__review=self.object)


class RecalculatePage(FormPage):
    permission = PREPARE
    intro = _("Every draft in this review will be recalculated on current data.")
    submit_label = _("Recalculate all")

    def perform(self, form: Form) -> str:
        job = reviews.recalculate(self.object, self.actor)
        return job_url(job, then=self.get_back_url(), back=self.get_back_url())


class AddMissingPage(FormPage):
    permission = PREPARE
    intro = _("Each security that this review should cover and does not gets an assessment.")
    submit_label = _("Open and calculate")

    def perform(self, form: Form) -> str:
        job = reviews.add_missing(self.object, self.actor)
        return job_url(job, then=self.get_back_url(), back=self.get_back_url())


@admin.register(Review)
class ReviewAdmin(ReadOnlyAdmin):
    routes = [
        Route("add/", RegularReviewPage, "add"),
        Route("extraordinary/", ExtraordinaryReviewPage, "extraordinary"),
        Route("<int:pk>/change/", ReviewPage, "change"),
        Route("<int:pk>/batch/", ReviewBatchPage, "batch"),
        Route("<int:pk>/paper/", ReviewPaperDownload, "paper"),
        Route("<int:pk>/calculate/", RecalculatePage, "calculate"),
        Route("<int:pk>/add-missing/", AddMissingPage, "add_missing"),
    ]
    list_display = ["__str__", "date", "news", "approved", "opened_by"]
    list_filter = ["methodology"]
    search_fields = ["trigger"]
    empty_hint = _("Open a regular review to assess every listed security at once.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Review]:
        def count(statuses: Sequence[Status]) -> Count:
            return Count("assessments", filter=Q(assessments__proposal__status__in=statuses))

        live = [status for status in Status if status not in REPLACED]
        counted = Review.objects.annotate(live=count(live), standing=count(APPROVED_STATUSES))
        return counted.select_related("methodology", "opened_by").order_by("-id")

    def list_buttons(self, request: HttpRequest) -> Sequence[Button]:
        buttons = [
            Button(RegularReviewPage.title, admin_url(Review, "add"), "event_repeat", "primary"),
            Button(ExtraordinaryReviewPage.title, admin_url(Review, "extraordinary"), "bolt"),
        ]
        return buttons if request.user.has_perm(PREPARE) else []

    @admin.display(description=_("trigger"))
    def news(self, review: Review) -> str:
        return Truncator(review.trigger).chars(80)

    @admin.display(description=_("Values approved"))
    def approved(self, review: Any) -> str:
        return f"{review.standing} / {review.live}"
