"""The forms of an opening balance. Each asks only for what the item has a use for."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.web.forms import AutocompleteField, Form, ModelForm
from valuation.engine.nav.balances import BalanceItem
from valuation.models import OpeningBalance, Portfolio
from valuation.models.nav.balances import BALANCE_ITEMS
from valuation.selectors.nav.balance_locks import COMMON, INPUT_FIELDS

_UNPAID = _("What is still to come, after any tax withheld.")
_OF_ISSUER = {"amount": _UNPAID, "quantity": _("The quantity that it arose on, if you know it.")}
_PLACED = {"amount": _("The sum that was placed, without interest.")}
_AHEAD = {"reference": _("Give the same reference to the operation that it was paid for, when you enter that.")}
_HINTS: dict[str, dict[str, Any]] = {
    BalanceItem.SECURITY: {"amount": _("Its cost. At amortised cost, enter each purchase as a balance of its own.")},
    BalanceItem.PROPERTY: {"amount": _("Its cost. NAV takes its appraisal.")},
    BalanceItem.DEPOSIT: _PLACED,
    BalanceItem.REPO_LEND: _PLACED,
    BalanceItem.REPO_BORROW: _PLACED,
    BalanceItem.COUPON: _OF_ISSUER,
    BalanceItem.PRINCIPAL: _OF_ISSUER,
    BalanceItem.REDEMPTION: _OF_ISSUER,
    BalanceItem.DIVIDEND: _OF_ISSUER | {"due": _("Its record date.")},
    BalanceItem.ENTITLEMENT: {
        "amount": _("Enter 0. The payment is worked out from the bond's schedule."),
        "quantity": _("What was held on the payment's record date. Blank: none."),
    },
    BalanceItem.PREPAYMENT: _AHEAD,
    BalanceItem.ADVANCE: _AHEAD,
}


class ItemForm(Form):
    item = forms.ChoiceField(label=_("Kind of balance"), choices=list(BALANCE_ITEMS.items()), widget=forms.RadioSelect)


class BalanceForm(ModelForm):
    class Meta:
        model = OpeningBalance
        fields = [name for name in INPUT_FIELDS if name != "item"]
        help_texts = {"reference": _("Any number of your own. A file's row with the same number is the same balance.")}

    def __init__(self, *args: Any, actor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        spec, hints = self.instance.spec, _HINTS.get(self.instance.item, {})
        self.fields = {name: self.fields[name] for name in (*COMMON, *spec.fields, "note")}
        for name, plain in self.fields.items():
            if isinstance(plain, forms.ModelChoiceField) and plain.queryset is not None:
                if name == "portfolio":
                    plain.queryset = Portfolio.objects.seen_by(actor)
                elif name != "estate":
                    self.fields[name] = AutocompleteField(plain.queryset, label=plain.label, required=False)
            self.fields[name].required |= name in spec.required
            self.fields[name].help_text = hints.get(name, plain.help_text)

    def _post_clean(self) -> None:
        """Skip the model's validation. The service validates the whole record, and writes it."""


class BalancePaymentForm(ModelForm):
    class Meta:
        model = OpeningBalance
        fields = ["paid", "returned"]
        help_texts = {"paid": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["paid"].required = True
        if not self.instance.spec.is_loan:
            del self.fields["returned"]

    def _post_clean(self) -> None:
        """Skip the model's validation, as above."""
