"""One action on many proposals, all or nothing."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from approvals import services
from approvals.admin.forms import FORMS, ActionForm, ApprovingForm, VerdictForm
from approvals.models import HandChange, Proposal
from approvals.models.enums import Action, Status
from approvals.presentation.hand_changes import shown_changes
from approvals.selectors.permissions import JUDGING, ProposalPermissions, statuses_for
from approvals.selectors.preparers import hand_changes_of
from approvals.selectors.proposal_types import (
    assurances_of,
    changes_of,
    doubts_by_proposal,
    ids_with_warnings,
    old_figures_of,
    proposals_seen_by,
    unfinished,
)
from approvals.selectors.summaries import ProposalSummary, summaries_of
from core.admin import Button, FormPage
from core.security.permissions import require
from core.validation.errors import Refused
from core.web.forms import styled

BATCH_ACTIONS = (
    Action.SUBMIT,
    Action.DECIDE,
    Action.REFER,
    Action.VOTE,
    Action.RECORD_MINUTES,
    Action.CLOSE_VOTE,
    Action.DISCLOSE,
)
PER_PAGE = 200  # an action applies to one page


class BatchPage(FormPage):
    """A page that applies one action to many proposals: any that this person may take, or that of `?action=`.

    A subclass gives the proposals:

    class ReviewBatchPage(BatchPage):
        def get_proposals(self):
            return Proposal.objects.filter(assessment__review=self.object)
    """

    template_name = "approvals/batch.html"
    ordering: tuple[str, ...] = ("title",)

    def check_permission(self) -> None:
        super().check_permission()
        require(self.actor, "approvals.view_proposal")

    def get_proposals(self) -> QuerySet[Proposal]:
        raise NotImplementedError

    @cached_property
    def permissions(self) -> ProposalPermissions:
        return ProposalPermissions(self.actor, self.hand_changes)

    @cached_property
    def hand_changes(self) -> dict[int, list[HandChange]]:
        return hand_changes_of(each.proposal for each in self.summaries if each.proposal.status == Status.SUBMITTED)

    @cached_property
    def proposals(self) -> QuerySet[Any]:
        """Return the proposals, first those whose status suits the action. So the next batch moves up by itself."""
        asked = self.request.GET.get("action")
        suits = Q(status__in=statuses_for(Action(asked))) if asked in BATCH_ACTIONS else unfinished()
        seen = self.get_proposals().filter(pk__in=proposals_seen_by(self.actor))
        return seen.alias(suits=suits).select_related("submission").order_by("-suits", *self.ordering, "pk")

    @cached_property
    def page(self) -> Any:
        return self.paginate(self.proposals, PER_PAGE)

    @cached_property
    def held_back(self) -> int:
        """Return how many proposals that may suit the action are on later pages."""
        if not self.page.has_next():
            return 0
        return max(0, self.proposals.filter(suits=True).count() - int(self.page.end_index()))

    @cached_property
    def summaries(self) -> list[ProposalSummary]:
        return summaries_of(self.page)

    @cached_property
    def obstacles(self) -> dict[int, str]:
        return self.permissions.obstacles(each.proposal for each in self.summaries)

    @cached_property
    def offered(self) -> list[Action]:
        return [
            action for action in BATCH_ACTIONS if any(not self.why_left_out(action, each) for each in self.summaries)
        ]

    @cached_property
    def action(self) -> Action:
        asked = self.request.POST.get("action") or self.request.GET.get("action")
        fallback = Action.SUBMIT if self.obstacles else Action.DECIDE  # to say why each is left out
        return Action(asked) if asked in BATCH_ACTIONS else next(iter(self.offered), fallback)

    @cached_property
    def allowed(self) -> list[ProposalSummary]:
        return [each for each in self.summaries if not self.why_left_out(self.action, each)]

    @cached_property
    def ready(self) -> dict[str, ProposalSummary]:
        """Return the proposals that can be ticked.

        The key names the submission, so that a tick never passes to one that the person has not read.
        """
        return {f"{each.proposal.pk}-{each.proposal.submission_id or 0}": each for each in self.allowed}

    @cached_property
    def to_check(self) -> list[Proposal]:
        offered = [summary.proposal for summary in self.ready.values()]
        troubled = ids_with_warnings(offered)
        return [proposal for proposal in offered if proposal.pk in troubled]

    def why_left_out(self, action: Action, summary: ProposalSummary) -> Any:
        if refusal := self.permissions.refusal(action, summary.proposal):
            return str(refusal)
        if action == Action.SUBMIT:
            return self.obstacles.get(summary.proposal.pk, "")
        if action != Action.DISCLOSE:
            return ""
        if summary.proposal.is_being_corrected:
            return _("A correction of it is under way, so it can be disclosed only from its own page.")
        return _("It may not be disclosed yet.") if summary.is_embargoed else summary.hindrance

    def get_title(self) -> Any:
        title = self.action.label if self.ready else _("Proposals")
        return f"{title}: {self.object}" if self.object else title

    def get_buttons(self) -> Sequence[Button]:
        query = self.request.GET.copy()
        query.pop("action", None)
        others = (action for action in self.offered if action != self.action)
        return [Button(action.label, f"?action={action}&{query.urlencode()}") for action in others]

    def get_form(self, form_class: Any = None) -> ActionForm:
        form_class, options = FORMS[self.action], self.get_form_kwargs()
        if issubclass(form_class, VerdictForm):
            options["may_keep"] = False
        if issubclass(form_class, ApprovingForm):
            options["facts_changed"] = self.request.POST.get("knows_facts_changed") == "on"
        form: ActionForm = form_class(**options)
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        posted, keepable = self.request.POST, self.keepable()
        reasons = ((each, self.why_left_out(self.action, each)) for each in self.summaries)
        doubts = doubts_by_proposal(each.proposal for each in self.allowed)
        doubted = doubts if self.action in JUDGING else {}
        plain = (key for key, each in self.ready.items() if not each.bar and each.proposal.pk not in doubted)
        changes = changes_of(each.proposal for each in self.allowed)
        assurances = assurances_of(each.proposal for each in self.allowed)
        by_hand = shown_changes(self.hand_changes, self.actor)
        return super().get_context_data(
            compared=bool(changes),
            ticked=set(posted.getlist("items") if posted else plain),
            kept=set(posted.getlist("keep")),
            keepable=keepable,
            rows=[
                (
                    key,
                    each,
                    keepable.get(key),
                    changes.get(each.proposal.pk),
                    doubts.get(each.proposal.pk),
                    assurances.get(each.proposal.pk),
                    by_hand.get(each.proposal.pk),
                )
                for key, each in self.ready.items()
            ],
            left_out=[(summary, why) for summary, why in reasons if why],
            **kwargs,
        )

    def keepable(self) -> dict[str, str]:
        """Return the old value of each proposal that may keep it."""
        if not issubclass(FORMS[self.action], VerdictForm):
            return {}
        proposals = {key: each.proposal for key, each in self.ready.items()}
        may_keep = {key: each for key, each in proposals.items() if each.submission and each.submission.may_keep}
        old = old_figures_of(may_keep.values())
        return {key: old.get(each.pk, "") for key, each in may_keep.items()}

    def chosen(self, name: str) -> list[Any]:
        keys = set(self.request.POST.getlist(name))
        if keys - self.ready.keys():
            raise Refused(_("Some of these have changed since you opened the page. Nothing was done: check the list."))
        proposals = [self.ready[key].proposal for key in keys]
        return [proposal.submission for proposal in proposals] if self.action in JUDGING else proposals

    def form_valid(self, form: Any) -> HttpResponse:
        has_more, response = self.held_back, super().form_valid(form)
        if form.errors or not has_more:
            return response
        query = self.request.GET.copy()
        query["action"] = self.action.value
        return redirect(f"{self.request.path}?{query.urlencode()}")

    def perform(self, form: ActionForm) -> None:
        items = self.chosen("items")
        if isinstance(form, VerdictForm):
            form.kept = {submission.pk for submission in self.chosen("keep")}
        try:
            count = services.for_all(items, lambda item: form.apply(item, self.actor))
        except services.FactsChanged:
            # Comparing each item with today's facts is slow, so it is asked only once some prove to differ.
            form.fields["knows_facts_changed"].widget = forms.CheckboxInput()
            styled(form.fields["knows_facts_changed"])
            raise
        messages.success(self.request, _("%(done)s Proposals: %(count)s.") % {"done": form.done, "count": count})
