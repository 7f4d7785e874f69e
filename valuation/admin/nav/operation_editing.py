"""Entering, settling and reversing an operation."""

from copy import copy
from typing import Any

from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.admin import FormPage, admin_url
from core.web.forms import ReasonForm, VersionSeenField, reason_field
from valuation.admin.nav.operation_forms import OperationForm, PaymentForm, TypeForm
from valuation.engine.nav.operation_types import OperationType
from valuation.models import Operation
from valuation.models.labels import OPERATION_TYPES
from valuation.selectors.nav.operation_checks import OperationRefused
from valuation.services.nav import operations

ADD, CHANGE, DELETE = (f"valuation.{verb}_operation" for verb in ("add", "change", "delete"))


def payment_label(operation: Operation) -> Any:
    return _("Record the repayment") if operation.spec.is_loan else _("Record the payment")


class OperationActionPage(FormPage):
    """A form that writes an operation, and saves one with warnings only once the user has confirmed them."""

    permission = CHANGE

    def write(self, values: dict[str, Any]) -> Operation:
        raise NotImplementedError

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if self.object:
            form.fields["version_seen"] = VersionSeenField(self.object)
        return form

    def perform(self, form: Any) -> str | None:
        try:
            operation = self.write(form.cleaned_data)
        except OperationRefused as refusal:
            for _operation, field, message in refusal.findings:
                form.add_error(field if field in form.fields else None, message)
            return None
        return admin_url(self.confirmed(operation))


class ChooseTypePage(FormPage):
    title = _("Enter an operation")
    permission = ADD
    form_class = TypeForm
    submit_label = _("Continue")

    def perform(self, form: Any) -> str:
        return admin_url(Operation, "add", portfolio=self.request.GET.get("portfolio", ""), **form.cleaned_data)


class OperationFormPage(OperationActionPage):
    form_class = OperationForm

    @property
    def kind(self) -> str:
        return self.object.type if self.object else self.request.GET.get("type", "")

    def get_form_kwargs(self) -> dict[str, Any]:
        start = copy(self.object) if self.object else Operation(type=self.kind, date=timezone.localdate())
        return super().get_form_kwargs() | {"instance": start, "actor": self.actor}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if self.object:
            form.fields["change_reason"] = reason_field()
        return form


class EnterPage(OperationFormPage):
    permission = ADD
    success_message = _("The operation is saved.")

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if self.kind not in OPERATION_TYPES:
            return ChooseTypePage.as_view(model_admin=self.model_admin)(request)
        return super().dispatch(request, *args, **kwargs)

    def get_title(self) -> Any:
        return OPERATION_TYPES[OperationType(self.kind)]

    def get_initial(self) -> dict[str, Any]:
        return {"portfolio": self.request.GET.get("portfolio")}

    def write(self, values: dict[str, Any]) -> Operation:
        return operations.enter(Operation(type=self.kind, **values), self.actor)


class EditPage(OperationFormPage):
    success_message = EnterPage.success_message

    def get_title(self) -> Any:
        return f"{OPERATION_TYPES[OperationType(self.kind)]} · {self.object}"

    def write(self, values: dict[str, Any]) -> Operation:
        return operations.amend(self.object, self.actor, values, values["change_reason"])


class ReplacePage(EditPage):
    submit_label = _("Reverse and replace")
    intro = _("The operation is reversed, and this takes its place. Approved NAVs change only when they are restated.")

    def write(self, values: dict[str, Any]) -> Operation:
        return operations.replace(self.object, self.actor, values, values["change_reason"])


class PaymentPage(OperationActionPage):
    form_class = PaymentForm
    success_message = _("The payment is recorded.")

    def get_title(self) -> Any:
        return f"{payment_label(self.object)} · {self.object}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": copy(self.object)}

    def write(self, values: dict[str, Any]) -> Operation:
        return operations.record_payment(self.object, self.actor, values["paid"], values.get("returned"))


class ReversePage(OperationActionPage):
    submit_label = _("Reverse the operation")
    submit_style = "danger"
    intro = _("It will count on no date, and this cannot be undone. Approved NAVs change only when they are restated.")
    form_class = ReasonForm

    def get_title(self) -> Any:
        return _("Reverse operation %(id)s?") % {"id": self.object}

    def write(self, values: dict[str, Any]) -> Operation:
        return operations.reverse(self.object, self.actor, values["change_reason"])


class DeletePage(FormPage):
    permission = DELETE
    form_class = ReasonForm
    submit_label = _("Delete")
    submit_style = "danger"
    success_message = _("The record is deleted. Its history is kept.")

    def get_title(self) -> Any:
        return _("Delete “%(record)s”?") % {"record": self.object}

    def perform(self, form: Any) -> str:
        self.confirmed(operations.delete(self.object, self.actor, form.cleaned_data["change_reason"]))
        return admin_url(Operation)
