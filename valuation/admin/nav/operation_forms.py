"""The forms of an operation. Each asks only for what the type has a use for."""

from typing import Any

from django import forms
from django.core.validators import MinValueValidator
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.web.forms import AutocompleteField, Form, ModelForm, styled
from valuation.engine.nav.operations import ACQUISITIONS, DISPOSALS, LOANS, MONEY_IN, MONEY_OUT, Type
from valuation.models import Operation, Portfolio, labels
from valuation.selectors.nav.operation_fields import STATED, fields_of

# The money of a deposit or a repo moves twice, and `paid` is the second time.
REPAID_ON = _("Repaid on")

_TRADES = (*ACQUISITIONS, *DISPOSALS)
_PROPERTY = (Type.PROPERTY_BUY, Type.PROPERTY_SELL)
_REQUIRED = {
    "security": (*_TRADES, Type.INCOME),
    "quantity": _TRADES,
    "rate": LOANS,
    "due": LOANS,
    "counter_amount": (Type.EXCHANGE,),
    "counter_currency": (Type.EXCHANGE,),
    "deposit": (Type.DEPOSIT_INTEREST,),
    "estate": _PROPERTY,
}
_DELIVERIES = (Type.DELIVERY_IN, Type.DELIVERY_OUT)
# By field, then by type: what a field means depends on the operation.
_HINTS: dict[str, dict[Type, Any]] = {
    "date": {
        **dict.fromkeys(Type, _("The day on which the claim or the debt arises.")),
        **dict.fromkeys((*MONEY_IN, *MONEY_OUT), _("The day on which the money moves.")),
        **dict.fromkeys(_TRADES, _("The day on which title passes.")),
        **dict.fromkeys(_PROPERTY, _("The day of handover.")),
    },
    "amount": {
        **dict.fromkeys(_TRADES, _("The whole sum, with any accrued interest.")),
        **dict.fromkeys(_DELIVERIES, _("What the securities are worth in all. No money moves.")),
        **dict.fromkeys(LOANS, _("The sum lent or borrowed, without interest.")),
        Type.INCOME: _("A coupon, principal or dividend, as it was received."),
        Type.EXCHANGE: _("The sum paid, in the currency sold."),
    },
    "due": dict.fromkeys(Type, _("When the money should move."))
    | dict.fromkeys(LOANS, _("When the money should come back.")),
    "rate": dict.fromkeys(Type, _("Only to discount a debt that is due in the long term."))
    | dict.fromkeys(LOANS, _("Interest for a year.")),
    "counter_amount": {
        Type.EXCHANGE: _("The sum received, in the currency bought."),
        Type.INCOME: _("Only if it came in a currency other than the security's: the sum that it settles."),
    },
    "to_account": {Type.TRANSFER: _("A bank or a broker. Blank: the portfolio's main account.")},
}
_GROUPS = {
    _("Money"): (Type.CONTRIBUTION, Type.WITHDRAWAL, Type.TRANSFER, Type.EXCHANGE),
    _("Securities"): (Type.BUY, Type.SELL, Type.INCOME, *_DELIVERIES),
    _("Deposits and repos"): (Type.DEPOSIT, Type.DEPOSIT_INTEREST, Type.REPO_LEND, Type.REPO_BORROW),
    _("Claims and debts"): (Type.INTEREST, Type.CLAIM, Type.FEE, Type.TAX, Type.PAYOUT, Type.DEBT),
    _("Real estate"): _PROPERTY,
}
_MEASURED = (*_TRADES, Type.DEPOSIT)


class TypeForm(Form):
    type = forms.ChoiceField(
        label=_("Type of operation"),
        choices=[(name, [(each, labels.OPERATION_TYPES[each]) for each in types]) for name, types in _GROUPS.items()],
        widget=forms.RadioSelect,
    )


class OperationForm(ModelForm):
    class Meta:
        model = Operation
        fields = [name for name in STATED if name != "type"]
        help_texts = {
            "reference": _("Its number in your books. A file's row with the same number is the same operation."),
        }

    def __init__(self, *args: Any, actor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kind = Type(self.instance.type)
        self.fields = {name: self.fields[name] for name in fields_of(kind)}
        for name, plain in self.fields.items():
            if isinstance(plain, forms.ModelChoiceField) and plain.queryset is not None:
                if name == "portfolio":
                    plain.queryset = Portfolio.objects.seen_by(actor)
                elif name != "estate":
                    options = {"label": plain.label, "help_text": plain.help_text, "required": False}
                    self.fields[name] = AutocompleteField(plain.queryset, **options)
            self.fields[name].required |= kind in _REQUIRED.get(name, ())
            self.fields[name].help_text = _HINTS.get(name, {}).get(kind, plain.help_text)
        self.fields["amount"].validators.append(MinValueValidator(0, _("It cannot be negative.")))
        if kind in LOANS:
            self.fields["paid"].label = REPAID_ON
        if (measure := self.fields.pop("measure", None)) and kind in _MEASURED:
            choices = [("", "—"), *((each.value, label) for each, label in labels.OPERATION_MEASURES.items())]
            field = forms.ChoiceField(choices=choices, label=measure.label, help_text=measure.help_text, required=False)
            self.fields["measure"] = styled(field)
        self.fields["note"] = self.fields.pop("note")

    def _post_clean(self) -> None:
        """The service validates the whole record, and writes it."""


class PaymentForm(ModelForm):
    class Meta:
        model = Operation
        fields = ["paid", "returned"]
        help_texts = {"paid": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["paid"].required = True
        if self.instance.type in LOANS:
            self.fields["paid"].label = REPAID_ON
        else:
            del self.fields["returned"]
