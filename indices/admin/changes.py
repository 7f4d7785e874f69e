"""Extraordinary changes: say what happened, read the treatment and its effect, and submit."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import APPROVED_STATUSES, OPEN
from approvals.templatetags.approvals import status_badge
from core.admin import Button, FormPage, Page, ReadOnlyAdmin, Route, admin_url
from core.admin.audited import HistoryPage
from core.engine.notes import CannotCalculate
from core.models import User
from core.web.forms import AutocompleteField, Form, ModelForm, ReasonForm, ids_among
from indices.admin.restatements import ChangesPage, EffectPage
from indices.engine.corporate_actions import ActionType, fields_of, treatment
from indices.engine.impact_preview import Effect, Preview
from indices.engine.recalculation import Recalculation
from indices.models import Change, Index
from indices.models.changes import DETAILS
from indices.models.labels import ACTION_TYPES, GROUPED_ACTION_TYPES
from indices.models.messages import note_text
from indices.presentation.change_links import event_form_for, form_for
from indices.presentation.change_messages import entry_text, event_text, measure_text
from indices.selectors.change_checks import lateness, restated_by
from indices.selectors.change_events import Handling, Records, changes_behind
from indices.selectors.changes import fresh_preview, is_large
from indices.selectors.index_values import IndexBook
from indices.selectors.restatements import takes_long
from indices.selectors.waiting import unanswered_events
from indices.services import changes
from market.engine.enums import EventType
from market.models import Event, Security

ROWS = 300  # of one effect's constituents on a page


class ActionTypeForm(Form):
    happening = forms.ChoiceField(label=_("What happened"), choices=GROUPED_ACTION_TYPES, widget=forms.RadioSelect)


class ChangeForm(ModelForm):
    """The details that one type of corporate action needs."""

    class Meta:
        model = Change
        fields = [*DETAILS[:3], "date", *DETAILS[3:], "reason"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("security", "other", "successor"):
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

    def get_initial(self) -> dict[str, Any]:
        """Return what the link from an event has filled in."""
        given = {} if self.object else self.request.GET.dict()
        initial = {name: given[name] for name in ("date", "happened_on", "conversion_ratio") if name in given}
        return initial | {name: pk for name in ("security", "successor") for pk in ids_among([given.get(name, "")])}

    def perform(self, form: Any) -> str:
        if self.object:
            return admin_url(changes.amend(self.object, self.actor, **form.cleaned_data))
        return admin_url(changes.enter(self.actor, happening=self.happening, **form.cleaned_data))


class CancelPage(FormPage):
    title = submit_label = _("Cancel the change")
    permission = changes.PREPARE
    form_class = ReasonForm
    intro = _("The next page shows what this would undo. The change stays in force until a second person approves.")

    def perform(self, form: Any) -> str:
        return admin_url(changes.cancel(self.object, self.actor, form.cleaned_data["change_reason"]))


class ChangePage(ChangesPage):
    template_name = "indices/change.html"

    def get_buttons(self) -> Sequence[Button]:
        buttons = [Button(HistoryPage.title, admin_url(self.object, "history"), "history")]
        if self.object.cancels or not self.actor.has_perm(changes.PREPARE):
            return buttons
        if self.object.proposal.is_editable:
            buttons.insert(0, Button(_("Edit"), admin_url(self.object, "edit"), "edit"))
        if self.object.proposal.status in APPROVED_STATUSES:
            buttons.append(Button(CancelPage.title, admin_url(self.object, "cancel"), "undo"))
        return buttons

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        change, proposal = self.object, self.object.proposal
        apart = {"effect_url": admin_url(change, "effect")}
        if proposal.is_editable and is_large(change):
            measures = map(measure_text, treatment(change.occurrence()))
            return super().get(request, events=_events(change, is_held=True), measures=list(measures), **apart)
        try:
            preview = _preview(change)
        except CannotCalculate:  # the panel says why
            preview = None
        if preview is None:
            return super().get(request, events=_events(change, is_held=True))
        restates_long = bool(preview.indices) and _restates_long(change)
        return super().get(
            request,
            **(apart if restates_long else self.shown(_restated(change, preview))),
            **_effects(self, preview),
            events=_events(change, is_held=bool(preview.indices)),
            measures=[measure_text(each) for each in preview.measures],
            bases=proposal.bases.select_related("index").order_by("pk"),
        )


class ChangeEffectPage(EffectPage):
    template_name = "indices/change_effect.html"

    def is_long(self) -> bool:
        return _restates_long(self.object) or (self.object.proposal.is_editable and is_large(self.object))

    def report(self) -> HttpResponse:
        try:
            preview = _preview(self.object)
        except CannotCalculate as problem:
            return self.render(remarks=[note_text(problem.note)])
        if preview is None:
            return self.render()
        return self.render(**self.shown(_restated(self.object, preview)), **_effects(self, preview))


def _preview(change: Change) -> Preview | None:
    return fresh_preview(change) if change.proposal.is_editable else change.submitted_preview()


def _effects(page: Page, preview: Preview) -> dict[str, Any]:
    def tables(effects: Sequence[Effect]) -> list[tuple[Effect, Any]]:
        return [(effect, page.paginate(_rows(effect), ROWS, "rows")) for effect in effects]

    return {
        "late": any(lateness(page.object)),
        "remarks": [note_text(each) for each in preview.remarks],
        "indices": [(each, tables(each.effects)) for each in preview.indices],
    }


def _restates_long(change: Change) -> bool:
    return change.proposal.status in OPEN and takes_long(change.since)


def _restated(change: Change, preview: Preview) -> Recalculation | None:
    try:
        return restated_by(change, preview) if change.proposal.status in OPEN and preview.indices else None
    except CannotCalculate:  # the facts have changed since the submission, as the panel says
        return None


def _events(change: Change, *, is_held: bool) -> list[tuple[str, str]]:
    """Return a line and a link for each event. One that no index waits for links to the form that records it."""
    records, status = Records([change]), change.proposal.status
    if status not in OPEN:
        standing = records.events_of(change) if status in APPROVED_STATUSES else []
        return [(event_text(each), admin_url(each)) for each in standing]
    lines = []
    for entry in records.plan(change).entries:
        if is_held or entry.handling != Handling.WRITE:
            lines.append((entry_text(entry), admin_url(entry.recorded) if entry.recorded else ""))
        elif not entry.event.needs_approval:
            text = _("Record it as an event: %(event)s") % {"event": event_text(entry.event)}
            lines.append((text, event_form_for(entry.event)))
    return lines


def event_buttons(event: Event, actor: User) -> Iterator[Button]:
    """Yield the links from an event's page to its changes, or to the form of the one that it calls for."""
    if actor.has_perm("indices.view_change"):
        yield from (Button(str(each), admin_url(each), "alt_route") for each in changes_behind(event))
    if actor.has_perm(changes.PREPARE) and event.type in (EventType.CONVERSION, EventType.LIQUIDATED):
        waiting = (each.security for each in unanswered_events(IndexBook()) if each.event == event)
        for security in dict.fromkeys(filter(None, waiting)):
            label = _("Enter the index change for %(security)s") % {"security": security.code}
            yield Button(label, form_for(event, security), "add", "primary")


def _rows(effect: Effect) -> list[tuple[str, Any, Any]]:
    """Return each constituent before and after, or nothing if none moves.

    What leaves comes first, then the heaviest.
    """
    before, after = effect.before.holdings, effect.after.holdings
    codes = sorted(before, key=lambda code: (code in after, -before[code].weight, code))
    return [(code, before[code], after.get(code)) for code in codes] if before != after else []


@admin.register(Change)
class ChangeAdmin(ReadOnlyAdmin):
    list_display = ["what", "about", "date", "state", "author"]
    list_filter = ["proposal__status", "happening"]
    search_fields = ["security__code", "security__name", "other__code", "index__code"]
    empty_hint = _("When something happens to a constituent, enter it here. The rules give the treatment.")
    routes = [
        Route("add/", ChoosePage, "add"),
        Route("enter/", EditPage, "enter"),
        Route("<int:pk>/change/", ChangePage, "change"),
        Route("<int:pk>/effect/", ChangeEffectPage, "effect"),
        Route("<int:pk>/edit/", EditPage, "edit"),
        Route("<int:pk>/cancel/", CancelPage, "cancel"),
        Route("<int:pk>/history/", HistoryPage, "history"),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Change]:
        return super().get_queryset(request).select_related("proposal__prepared_by", "security", "other", "index")

    def list_buttons(self, request: Any) -> Sequence[Button]:
        enter = Button(ChoosePage.title, admin_url(Change, "add"), "add", "primary")
        return [enter] if request.user.has_perm(changes.PREPARE) else []

    @admin.display(description=_("what happened"), ordering="happening")
    def what(self, change: Change) -> str:
        return change.label

    @admin.display(description=_("security or index"))
    def about(self, change: Change) -> str:
        return ", ".join(each.code for each in (change.index, change.security, change.other) if each)

    @admin.display(description=_("prepared by"), ordering="proposal__prepared_by")
    def author(self, change: Change) -> str:
        return str(change.proposal.prepared_by)

    @admin.display(description=_("status"), ordering="proposal__status")
    def state(self, change: Change) -> str:
        return status_badge(change.proposal)
