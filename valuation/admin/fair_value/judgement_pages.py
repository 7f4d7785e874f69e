"""Entering, reading, renewing and ending an expert input or an appraisal."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import APPROVED_STATUSES, OPEN
from core.admin import Button, FormPage, Page, admin_url, badge
from core.admin.audited import HistoryPage
from core.security.permissions import require
from core.validation.errors import Refused
from valuation.admin.fair_value.judgement_forms import PURPOSES, AppraisalForm, EndForm, ExpertInputForm, InputTypeForm
from valuation.engine.fair_value.result import FairValue
from valuation.models import ExpertInput, Input
from valuation.models.labels import PRICE_TYPES
from valuation.presentation.messages import note_text
from valuation.selectors.fair_value.impact_preview import preview_of_judgement
from valuation.selectors.fair_value.validity import Validity, ValidityState, validities
from valuation.workflows.fair_value.judgements import expert_inputs

_TONES = {
    ValidityState.IN_FORCE: "success",
    ValidityState.COMING: "info",
    ValidityState.LAPSED: "warning",
    ValidityState.VOID: "warning",
}
_PREFILLED = ("security", "estate", "entity", "indicator", "year", "date")


def validity_badge(standing: Validity) -> str:
    return badge(standing.force.label, _TONES.get(standing.force, "neutral"))


class JudgementFormPage(FormPage):
    """A form page for those who may prepare this type of judgement."""

    def check_permission(self) -> None:
        require(self.actor, self.model_admin.kind.prepare_permission)


class InputTypePage(JudgementFormPage):
    title = _("Enter an expert input")
    form_class = InputTypeForm
    submit_label = _("Continue")

    def perform(self, form: Any) -> str:
        known = {name: self.request.GET[name] for name in _PREFILLED if name in self.request.GET}
        return admin_url(ExpertInput, "add", **known, **form.cleaned_data)


class JudgementDraftPage(JudgementFormPage):
    """The form of a new record, which the address may fill in part, or of a draft's changes."""

    submit_label = _("Save and preview")

    def start(self) -> Any:
        """Return the record that the form begins with. It is a copy, since a form writes what was typed into it."""
        model = self.model_admin.model
        return model.objects.get(pk=self.object.pk) if self.object else model(date=timezone.localdate())

    def get_initial(self) -> dict[str, Any]:
        initial = {}
        for field in self.model_admin.opts.fields:
            if not self.object and field.name in _PREFILLED and field.name in self.request.GET:
                with suppress(ValidationError):
                    initial[field.name] = field.to_python(self.request.GET[field.name])
        return initial

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": self.start()}

    def perform(self, form: Any) -> str:
        kind = self.model_admin.kind
        if form.instance.pk:
            return admin_url(self.confirmed(kind.amend(self.object, self.actor, form.cleaned_data)))
        return admin_url(self.confirmed(kind.draft(form.instance, self.actor)))


class InputDraftPage(JudgementDraftPage):
    form_class = ExpertInputForm

    @property
    def kind(self) -> str:
        return self.object.input if self.object else self.request.GET.get("input", "")

    @property
    def intro(self) -> Any:
        return PURPOSES[Input(self.kind)]

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.check_permission()
        if self.kind not in PURPOSES:
            return InputTypePage.as_view(model_admin=self.model_admin)(request)
        return super().dispatch(request, *args, **kwargs)

    def get_title(self) -> Any:
        return Input(self.kind).label

    def start(self) -> Any:
        record = super().start()
        record.input = self.kind
        return record


class RenewPage(InputDraftPage):
    intro = _("Review the figure and the reason. Once approved, this takes the place of the earlier input.")

    def start(self) -> ExpertInput:
        return self.object.renewal(timezone.localdate())


class AppraisalDraftPage(JudgementDraftPage):
    form_class = AppraisalForm
    intro = _(
        "A valid appraisal takes priority over any price except an active market's. It must meet all three conditions."
    )

    def get_title(self) -> Any:
        return _("Appraisal")

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if not self.actor.has_perm("valuation.view_estate"):
            del form.fields["estate"]
        return form


class EndPage(JudgementFormPage):
    title = _("End the input")
    intro = _("This drafts a correction, which needs approval too. Earlier days keep the input.")
    form_class = EndForm
    submit_label = _("Save and preview")

    def perform(self, form: Any) -> str:
        return admin_url(expert_inputs.end(self.object, self.actor, **form.cleaned_data))


class JudgementPage(Page):
    """One judgement, with its impact preview until it is decided, and its validity afterwards."""

    template_name = "valuation/judgement.html"

    def get_buttons(self) -> Sequence[Button]:
        record, buttons = self.object, []
        if self.actor.has_perm(self.model_admin.kind.prepare_permission):
            if record.proposal.is_editable:
                buttons.append(Button(_("Edit"), admin_url(record, "edit"), "edit"))
            elif record.proposal.status in APPROVED_STATUSES:
                buttons += self._next_steps(record)
        return [*buttons, Button(HistoryPage.title, admin_url(record, "history"), "history")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        record = self.object
        if record.proposal.status in OPEN and record.bears_on_securities:
            kwargs |= self._preview()
        elif standing := validities(type(record), timezone.localdate()).get(record.pk):
            kwargs |= {"standing": standing, "force": validity_badge(standing)}
        if isinstance(record, ExpertInput):
            kwargs |= {"purpose": PURPOSES[Input(record.input)]}
        return super().get_context_data(heading=capfirst(self.model_admin.opts.verbose_name), **kwargs)

    def _next_steps(self, record: Any) -> list[Button]:
        if not isinstance(record, ExpertInput):
            subject = {"estate": record.estate_id} if record.estate_id else {"security": record.security_id}
            return [Button(_("Enter a new appraisal"), admin_url(type(record), "add", **subject))]
        renew = Button(_("Renew"), admin_url(record, "renew"), "autorenew", "primary")
        return [renew, Button(EndPage.title, admin_url(record, "end"), "event_busy")]

    def _preview(self) -> dict[str, Any]:
        try:
            preview = preview_of_judgement(self.object)
        except Refused as refusal:
            return {"problem": str(refusal)}
        rows = [(each, _told(each.before), _told(each.after)) for each in preview.effects]
        return {"preview": preview, "rows": rows, "is_nil": all(each.is_nil for each in preview.effects)}


def _told(result: FairValue) -> Any:
    """Return the type of the price, or why there is none."""
    if result.type:
        return PRICE_TYPES[result.type]
    return note_text(result.stop) if result.stop else ""
