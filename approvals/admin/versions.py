"""The pages of a methodology's version, whichever app it belongs to."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from approvals.admin.version_forms import VersionForm
from approvals.models import Version
from approvals.models.enums import Action
from approvals.presentation.methodology_text import MethodologySection, route_sentence
from approvals.selectors.permissions import ProposalPermissions
from approvals.templatetags.approvals import status_badge
from approvals.workflows.versions import VersionProposalType
from core.admin import Button, FormPage, Page, ReadOnlyAdmin, Route, admin_url
from core.admin.audited import HistoryPage
from core.history import diffs
from core.security.permissions import require


class VersionPage(Page):
    template_name = "approvals/version.html"

    def get_buttons(self) -> Sequence[Button]:
        return self.model_admin.record_buttons(self.request, self.object)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        version, kind = self.object, self.model_admin.kind
        before = kind.predecessor(version)
        governing = kind.governing(version) if version.proposal.is_editable else None
        return super().get_context_data(
            methodology_url=admin_url(getattr(version, version.OF)),
            methodology=getattr(version, version.OF),
            sections=self.model_admin.describe(version),
            before=before,
            before_url=before and admin_url(before),
            differences=before and self.model_admin.differences(before, version),
            governing=governing,
            route=governing and route_sentence(governing.route, governing.body),
            **kwargs,
        )


class PreparingPage(FormPage):
    """A form for those who prepare this type of version."""

    def check_permission(self) -> None:
        require(self.actor, self.model_admin.kind.prepare_permission)


class NewVersionPage(PreparingPage):
    title = _("Start a new version")
    submit_label = _("Create the draft")

    @property
    def intro(self) -> str:
        text = _("The draft starts with the options of “%(source)s”. Nothing changes until it is approved.")
        return text % {"source": self.object}

    def perform(self, form: Any) -> str:
        return admin_url(self.model_admin.kind.draft(self.object, self.actor), "edit")


class EditVersionPage(PreparingPage):
    template_name = "approvals/version_form.html"
    success_message = _("The draft is saved. Read it through, then submit it for approval.")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.object.proposal.is_editable:
            return redirect(self.get_back_url())
        return super().get(request, *args, **kwargs)

    def get_form(self, form_class: Any = None) -> VersionForm:
        form: VersionForm = self.model_admin.options_form(instance=self.object, **self.get_form_kwargs())
        return form

    def perform(self, form: VersionForm) -> None:
        self.model_admin.kind.amend(self.object, self.actor, form.changes(), form.cleaned_data["change_reason"])


class VersionAdmin(ReadOnlyAdmin):
    """The admin of a methodology's versions.

    A subclass gives `kind`, `options_form` and `describe`. The methodology itself needs an admin page too.
    """

    kind: VersionProposalType[Any]
    options_form: type[VersionForm]
    version_page = VersionPage
    list_display = ["__str__", "effective_from", "state"]

    def describe(self, version: Any) -> Sequence[MethodologySection]:
        raise NotImplementedError

    def differences(self, before: Any, version: Any) -> list[diffs.FieldChange]:
        return diffs.differences(before, version, version.option_names())

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).select_related(self.model.OF, "proposal", "body")

    @admin.display(description=_("status"), ordering="proposal__status")
    def state(self, version: Version) -> str:
        return status_badge(version.proposal)

    def get_routes(self) -> Sequence[Route]:
        return [
            *super().get_routes(),
            Route("<int:pk>/change/", self.version_page, "change"),
            Route("<int:pk>/edit/", EditVersionPage, "edit"),
            Route("<int:pk>/next/", NewVersionPage, "next"),
            Route("<int:pk>/history/", HistoryPage, "history"),
        ]

    def record_buttons(self, request: Any, record: Version) -> Sequence[Button]:
        buttons = [Button(HistoryPage.title, admin_url(record, "history"), "history")]
        if record.proposal.is_editable:
            if ProposalPermissions(request.user).allow(Action.SUBMIT, record.proposal):
                buttons.insert(0, Button(_("Change the options"), admin_url(record, "edit"), "edit", "primary"))
        elif request.user.has_perm(self.kind.prepare_permission):
            buttons.insert(0, Button(NewVersionPage.title, admin_url(record, "next"), "add"))
        return buttons
