"""Entering, settling and reversing an opening balance."""

from copy import copy
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from core.admin import FormPage, admin_url
from core.web.forms import ReasonForm, VersionSeenField, ids_among, reason_field
from valuation.admin.nav.balance_forms import BalanceForm, BalancePaymentForm, ItemForm
from valuation.engine.nav.balances import BalanceItem
from valuation.models import OpeningBalance, Portfolio
from valuation.models.nav.balances import BALANCE_ITEMS
from valuation.selectors.ledgers.balances import opening_dates
from valuation.selectors.nav.balance_checks import BalanceRefused
from valuation.services.nav import balances

ADD, CHANGE, DELETE = (f"valuation.{verb}_openingbalance" for verb in ("add", "change", "delete"))


def payment_label(balance: OpeningBalance) -> Any:
    return _("Record the repayment") if balance.spec.is_loan else _("Record the payment")


class BalanceActionPage(FormPage):
    """A form that writes a balance, and saves one with warnings only once the user has confirmed them."""

    permission = CHANGE

    def write(self, values: dict[str, Any]) -> OpeningBalance:
        raise NotImplementedError

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if self.object:
            form.fields["version_seen"] = VersionSeenField(self.object)
        return form

    def perform(self, form: Any) -> str | None:
        try:
            balance = self.write(form.cleaned_data)
        except BalanceRefused as refusal:
            for _balance, field, message in refusal.findings:
                form.add_error(field if field in form.fields else None, message)
            return None
        return admin_url(self.confirmed(balance))


class ChooseItemPage(FormPage):
    title = _("Enter a balance")
    permission = ADD
    form_class = ItemForm
    submit_label = _("Continue")

    def perform(self, form: Any) -> str:
        return admin_url(OpeningBalance, "add", portfolio=self.request.GET.get("portfolio", ""), **form.cleaned_data)


class BalanceFormPage(BalanceActionPage):
    form_class = BalanceForm
    success_message = _("The balance is saved.")

    @property
    def item(self) -> str:
        return self.object.item if self.object else self.request.GET.get("item", "")

    def get_title(self) -> Any:
        return " · ".join(map(str, filter(None, (BALANCE_ITEMS[BalanceItem(self.item)], self.object))))

    def get_form_kwargs(self) -> dict[str, Any]:
        start = copy(self.object) if self.object else OpeningBalance(item=self.item)
        return super().get_form_kwargs() | {"instance": start, "actor": self.actor}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        form.fields["change_reason"] = reason_field(required=self.object is not None)
        return form


class EnterPage(BalanceFormPage):
    permission = ADD

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if self.item not in BALANCE_ITEMS:
            return ChooseItemPage.as_view(model_admin=self.model_admin)(request)
        return super().dispatch(request, *args, **kwargs)

    def get_initial(self) -> dict[str, Any]:
        asked = Portfolio.objects.seen_by(self.actor).filter(pk__in=ids_among(self.request.GET.getlist("portfolio")))
        portfolio = asked.first()
        return {"portfolio": portfolio, "date": opening_dates([portfolio.pk]).get(portfolio.pk)} if portfolio else {}

    def write(self, values: dict[str, Any]) -> OpeningBalance:
        stated = {name: value for name, value in values.items() if name != "change_reason"}
        return balances.enter(OpeningBalance(item=self.item, **stated), self.actor, values["change_reason"])


class EditPage(BalanceFormPage):
    def write(self, values: dict[str, Any]) -> OpeningBalance:
        return balances.amend(self.object, self.actor, values, values["change_reason"])


class ReplacePage(BalanceFormPage):
    submit_label = _("Reverse and replace")
    intro = _("The balance is reversed, and this takes its place. Approved NAVs change only when they are restated.")

    def write(self, values: dict[str, Any]) -> OpeningBalance:
        return balances.replace(self.object, self.actor, values, values["change_reason"])


class PaymentPage(BalanceActionPage):
    form_class = BalancePaymentForm
    success_message = _("The payment is recorded.")

    def get_title(self) -> Any:
        return f"{payment_label(self.object)} · {self.object}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": copy(self.object)}

    def write(self, values: dict[str, Any]) -> OpeningBalance:
        return balances.record_payment(self.object, self.actor, values["paid"], values.get("returned"))


class ReversePage(BalanceActionPage):
    submit_label = _("Reverse the balance")
    submit_style = "danger"
    intro = _("It will count on no date, and this cannot be undone. Approved NAVs change only when they are restated.")
    form_class = ReasonForm

    def get_title(self) -> Any:
        return _("Reverse balance %(id)s?") % {"id": self.object}

    def write(self, values: dict[str, Any]) -> OpeningBalance:
        return balances.reverse(self.object, self.actor, values["change_reason"])


class DeletePage(FormPage):
    permission = DELETE
    form_class = ReasonForm
    submit_label = _("Delete")
    submit_style = "danger"
    success_message = _("The record is deleted. Its history is kept.")

    def get_title(self) -> Any:
        return _("Delete “%(record)s”?") % {"record": self.object}

    def perform(self, form: Any) -> str:
        balances.delete(self.object, self.actor, form.cleaned_data["change_reason"])
        return admin_url(OpeningBalance)
