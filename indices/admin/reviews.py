"""The list of reviews, and the forms that calculate one and decide on its securities."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.utils.translation import gettext_lazy as _

from approvals.templatetags.approvals import status_badge
from core.admin import Button, FormPage, ReadOnlyAdmin, Route, admin_url, job_url, number_column
from core.presentation import formatting
from core.web.forms import Form
from indices.admin.review_calendar import CalendarPage, DatesPage, ProposePage
from indices.admin.review_page import ReviewPage
from indices.engine.candidates import Choice
from indices.engine.review_reading import read_apart
from indices.models import BaseReview
from indices.models.messages import note_text
from indices.presentation.review_explanation import CandidateRow, ReviewExplanation
from indices.services import reviews


class CalculatePage(FormPage):
    permission = reviews.PREPARE
    intro = _("The base is recalculated from today's data. Decisions on securities are kept.")
    submit_label = _("Calculate")

    def perform(self, form: Form) -> str:
        job = reviews.start_calculation([self.object], self.actor)
        return job_url(job, then=self.get_back_url(), back=self.get_back_url())


class ChoiceForm(Form):
    decision = forms.ChoiceField(
        label=_("Decision"),
        choices=[("in", _("Include in the base")), ("out", _("Leave out")), ("rules", _("Leave it to the rules"))],
        widget=forms.RadioSelect,
    )
    reason = forms.CharField(
        label=_("Reason"), required=False, widget=forms.Textarea, help_text=_("Needed to include or to leave out.")
    )

    def choice(self) -> Choice | None:
        decision = self.cleaned_data["decision"]
        return None if decision == "rules" else Choice(decision == "in", self.cleaned_data["reason"])


class ChoosePage(FormPage):
    """The form for one decision on every `security` in the address."""

    template_name = "indices/reviews/choose.html"
    permission = reviews.PREPARE
    form_class = ChoiceForm
    submit_label = _("Save and calculate")

    @cached_property
    def rows(self) -> list[CandidateRow]:
        if not (self.object.document and (codes := self.request.GET.getlist("security"))):
            raise Http404
        evidence, candidates = read_apart(self.object.document)
        if not set(codes) <= {*candidates, *evidence.facts.choices}:
            raise Http404
        explanation = ReviewExplanation(evidence, candidates)
        return [explanation.row(code) for code in codes]

    def get_initial(self) -> dict[str, Any]:
        choice = self.rows[0].choice
        return {"decision": "in" if choice.include else "out", "reason": choice.reason} if choice else {}

    def perform(self, form: ChoiceForm) -> str:
        job = reviews.choose(self.object, self.actor, {row.code: form.choice() for row in self.rows})
        return job_url(job, then=self.get_back_url(), back=self.get_back_url())


@admin.register(BaseReview)
class BaseReviewAdmin(ReadOnlyAdmin):
    routes = [
        Route("calendar/", CalendarPage, "calendar"),
        Route("add/", ProposePage, "add"),
        Route("dates/", DatesPage, "dates"),
        Route("<int:pk>/change/", ReviewPage, "change"),
        Route("<int:pk>/calculate/", CalculatePage, "calculate"),
        Route("<int:pk>/choose/", ChoosePage, "choose"),
    ]
    list_display = [
        "review",
        "announce_by",
        "first_day",
        number_column("constituents", _("constituents")),
        number_column("turnover", _("turnover of the base"), lambda share: formatting.percent(share, 2)),
        "status",
        "blocked_by",
    ]
    list_filter = ["index", "proposal__status"]
    empty_hint = _("A base is proposed once its weighting day's quotes are loaded. The calendar shows when that is.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[BaseReview]:
        return BaseReview.objects.for_lists().prefetch_related("proposal__corrections")

    def list_buttons(self, request: HttpRequest) -> Sequence[Button]:
        calendar = Button(_("Review calendar"), admin_url(BaseReview, "calendar"), "calendar_month")
        propose = Button(ProposePage.title, admin_url(BaseReview, "add"), "play_arrow", "primary")
        return [calendar, propose] if request.user.has_perm(reviews.PREPARE) else [calendar]

    @admin.display(description=_("review of a base"), ordering="month")
    def review(self, review: BaseReview) -> str:
        return str(review)

    @admin.display(description=_("status"), ordering="proposal__status")
    def status(self, review: BaseReview) -> str:
        return status_badge(review.proposal)

    @admin.display(description=_("What is missing"))
    def blocked_by(self, review: BaseReview) -> str:
        return note_text(problem) if (problem := review.problem_note()) else ""
