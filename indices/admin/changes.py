"""Extraordinary changes: say what happened, read the treatment and its effect, and submit."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from approvals.templatetags.approvals import status_badge
from core.admin import Button, FormPage, Page, ReadOnlyAdmin, Route, admin_url
from core.admin.audited import HistoryPage
from core.engine.notes import CannotCalculate
from core.web.forms import AutocompleteField, Form, ModelForm
from indices.engine.corporate_actions import ActionType, fields_of
from indices.engine.impact_preview import Effect
from indices.models import Change, Index
from indices.models.changes import DETAILS
from indices.models.labels import ACTION_TYPES, GROUPED_ACTION_TYPES
from indices.models.messages import note_text
from indices.presentation.change_messages import measure_text
from indices.selectors.changes import fresh_preview
from indices.services import changes
from market.models import Security


class ActionTypeForm(Form):
    happening = forms.ChoiceField(label=_("What happened"), choices=GROUPED_ACTION_TYPES, widget=forms.RadioSelect)


class ChangeForm(ModelForm):
    """The details that one type of corporate action needs."""

    class Meta:
        model = Change
        fields = [*DETAILS[:3], "date", *DETAILS[3:], "reason"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("security", "other"):
            plain = self.fields[name]
            self.fields[name] = AutocompleteField(
                Security.objects.all(), label=plain.label, help_text=plain.help_text, required=name == "security"
            )
        sub_indices: Any = self.fields["index"]
        sub_indices.queryset = Index.objects.sub_indices()
        sub_indices.label_from_instance = Index.coded_name
        sub_indices.required = self.fields["ratio"].required = True
        for name in set(DETAILS) - set(fields_of(ActionType(self.instance.happening))):
            del self.fields[name]


class ChoosePage(FormPage):
    title = _("Enter a change")
    permission = changes.PREPARE
    form_class = ActionTypeForm
    submit_label = _("Continue")

    def perform(self, form: Any) -> str:
        return admin_url(Change, "enter", **form.cleaned_data)


class EditPage(FormPage):
    permission = changes.PREPARE
    form_class = ChangeForm
    intro = _("The next page shows the treatment and its effect. Nothing changes in an index before approval.")
    submit_label = _("Save and preview")

    @cached_property
    def happening(self) -> str:
        return self.object.happening if self.object else self.request.GET.get("happening", "")

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.check_permission()
        if self.happening not in ACTION_TYPES:
            return redirect(admin_url(Change, "add"))
        return super().dispatch(request, *args, **kwargs)

    def get_title(self) -> Any:
        return ACTION_TYPES[ActionType(self.happening)]

    def get_form_kwargs(self) -> dict[str, Any]:
        # A copy, since a form writes what was typed into its record.
        change = Change.objects.get(pk=self.object.pk) if self.object else Change(happening=self.happening)
        return super().get_form_kwargs() | {"instance": change}

    def perform(self, form: Any) -> str:
        if self.object:
            return admin_url(changes.amend(self.object, self.actor, **form.cleaned_data))
        return admin_url(changes.enter(self.actor, happening=self.happening, **form.cleaned_data))


class ChangePage(Page):
    template_name = "indices/change.html"

    def get_buttons(self) -> Sequence[Button]:
        buttons = [Button(HistoryPage.title, admin_url(self.object, "history"), "history")]
        if self.object.proposal.is_editable and self.actor.has_perm(changes.PREPARE):
            buttons.insert(0, Button(_("Edit"), admin_url(self.object, "edit"), "edit"))
        return buttons

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        change, proposal = self.object, self.object.proposal
        try:
            preview = fresh_preview(change) if proposal.is_editable else change.submitted_preview()
        except CannotCalculate:  # the panel says why
            preview = None
        if preview is None:
            return super().get(request)
        return super().get(
            request,
            measures=[measure_text(each) for each in preview.measures],
            remarks=[note_text(each) for each in preview.remarks],
            indices=[(each, [(effect, _rows(effect)) for effect in each.effects]) for each in preview.indices],
            bases=proposal.bases.select_related("index").order_by("pk"),
        )


def _rows(effect: Effect) -> list[tuple[str, Any, Any]]:
    """Return each constituent before and after, or nothing if none moves.

    What leaves comes first, then the heaviest.
    """
    before, after = effect.before.holdings, effect.after.holdings
    codes = sorted(before, key=lambda code: (code in after, -before[code].weight, code))
    return [(code, before[code], after.get(code)) for code in codes] if before != after else []


@admin.register(Change)
class ChangeAdmin(ReadOnlyAdmin):
    list_display = ["happening", "about", "date", "state", "author"]
    list_filter = ["proposal__status", "happening"]
    search_fields = ["security__code", "security__name", "other__code", "index__code"]
    empty_hint = _("When something happens to a constituent, enter it here. The rules give the treatment.")
    routes = [
        Route("add/", ChoosePage, "add"),
        Route("enter/", EditPage, "enter"),
        Route("<int:pk>/change/", ChangePage, "change"),
        Route("<int:pk>/edit/", EditPage, "edit"),
        Route("<int:pk>/history/", HistoryPage, "history"),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Change]:
        return super().get_queryset(request).select_related("proposal__prepared_by", "security", "other", "index")

    def list_buttons(self, request: Any) -> Sequence[Button]:
        enter = Button(ChoosePage.title, admin_url(Change, "add"), "add", "primary")
        return [enter] if request.user.has_perm(changes.PREPARE) else []

    @admin.display(description=_("security or index"))
    def about(self, change: Change) -> str:
        return ", ".join(each.code for each in (change.index, change.security, change.other) if each)

    @admin.display(description=_("prepared by"), ordering="proposal__prepared_by")
    def author(self, change: Change) -> str:
        return str(change.proposal.prepared_by)

    @admin.display(description=_("status"), ordering="proposal__status")
    def state(self, change: Change) -> str:
        return status_badge(change.proposal)
