"""The pages on which a person acts on one proposal."""

from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from approvals.admin.forms import FORMS, ActionForm, ApprovingForm, VerdictForm
from approvals.admin.packs import PackDownload
from approvals.models import Submission
from approvals.models.enums import Action
from approvals.selectors.pack_kinds import figures_approved_by, kind_of
from approvals.selectors.permissions import JUDGING, ProposalPermissions
from approvals.selectors.preparers import hand_changes_of
from approvals.selectors.proposal_types import (
    assurances_of,
    facts_have_changed,
    figures_of,
    proposals_seen_by,
    set_titles,
    type_of,
    url_of,
)
from core.admin import FormPage, Page, Route
from core.evidence.downloads import download
from core.evidence.formats import EvidenceFile
from core.validation.errors import NotAllowed, Refused


class PanelLink(Page):
    """A page that the workflow panel on a subject's page links to.

    Whoever sees the subject may follow, even with no part in the workflow.
    """

    def check_permission(self) -> None:
        if not proposals_seen_by(self.actor).filter(pk=self.kwargs["pk"]).exists():
            super().check_permission()


class SubjectRedirect(PanelLink):
    """Redirects to the subject's page, where a proposal is read. Lists link here, which costs them no query."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect(url_of(self.object))


class SubmissionEvidenceDownload(PanelLink):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not all(kind_of(each).may_read(each, self.actor, None) for each in figures_approved_by(self.object)):
            raise NotAllowed(_("Your role does not allow this."))
        evidence = get_object_or_404(self.object.submissions, pk=kwargs["submission"]).evidence
        return download(EvidenceFile(evidence.sha256, evidence.document))


class ProposalPack(PanelLink, PackDownload):
    pass


class ActionPage(FormPage):
    template_name = "approvals/action.html"
    action: ClassVar[Action]

    @classmethod
    def route(cls, action: Action) -> Route:
        return Route(f"<int:pk>/{action}/", type(cls.__name__, (cls,), {"action": action}), action.value)

    @cached_property
    def refusal(self) -> Refused | None:
        return ProposalPermissions(self.actor, hand_changes_of([self.object])).refusal(self.action, self.object)

    @cached_property
    def facts_changed(self) -> bool:
        """Say whether the facts have changed. If that is slow to find, the form says so only once it is sent."""
        if self.refusal or (self.request.method == "GET" and type_of(self.object).is_slow_to_compare(self.object)):
            return False
        return facts_have_changed(self.object.submission)

    def check_permission(self) -> None:
        super().check_permission()
        if isinstance(self.refusal, NotAllowed):
            raise self.refusal

    def get_title(self) -> str:
        set_titles([self.object])
        return f"{self.action.label}: {self.object}"

    def get_back_url(self) -> str:
        return url_of(self.object)

    def get_form(self, form_class: Any = None) -> ActionForm:
        form_class, options, submission = FORMS[self.action], self.get_form_kwargs(), self.object.submission
        if issubclass(form_class, VerdictForm):
            options["may_keep"] = submission and submission.may_keep
        if issubclass(form_class, ApprovingForm):
            options["facts_changed"] = self.facts_changed
        if self.action == Action.DISCLOSE:
            options["being_corrected"] = self.object.is_being_corrected
        form: ActionForm = form_class(**options)
        if self.action in JUDGING:
            form.fields["submission"] = forms.ModelChoiceField(
                Submission.objects.filter(proposal=self.object),
                initial=self.request.GET.get("submission", self.object.submission_id),
                widget=forms.HiddenInput,
            )
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        figure = figures_of([self.object]).get(self.object.pk)
        if self.action in JUDGING and not self.refusal and not self.facts_changed:
            kwargs["assurances"] = assurances_of([self.object]).get(self.object.pk)
        return super().get_context_data(kind=type_of(self.object).label, figure=figure, **kwargs)

    def form_invalid(self, form: ActionForm) -> HttpResponse:
        if "submission" in form.errors:
            form.add_error(None, _("Open the proposal again, and read its latest version."))
        return super().form_invalid(form)

    def perform(self, form: ActionForm) -> str:
        opened = form.apply(form.cleaned_data.get("submission", self.object), self.actor)
        messages.success(self.request, form.done)
        return url_of(opened or self.object)
