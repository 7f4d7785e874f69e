"""The forms of an operation. Each asks only for what the type has a use for."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.forms import AutocompleteField, Form, ModelForm, styled
from core.models import User
from valuation import labels
from valuation.bookkeeping.fields import STATED, fields_of
from valuation.engine.nav.operations import ACQUISITIONS, DISPOSALS, LOANS, MONEY_IN, MONEY_OUT, Type
from valuation.models import Operation, Portfolio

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
_DATE_HINTS = {
    **dict.fromkeys((*MONEY_IN, *MONEY_OUT), _("The day on which the money moves.")),
    **dict.fromkeys(_TRADES, _("The day on which title passes.")),
    **dict.fromkeys(_PROPERTY, _("The day of handover.")),
}
_MEASURED = (*_TRADES, Type.DEPOSIT)


class TypeForm(Form):
    type = forms.ChoiceField(
        label=_("Type of operation"), choices=list(labels.OPERATION_TYPES.items()), widget=forms.RadioSelect
    )


class OperationForm(ModelForm):
    class Meta:
        model = Operation
        fields = [name for name in STATED if name != "type"]
        help_texts = {
            "reference": _("Its number in your books. A file's row with the same number is the same operation."),
            "amount": _("The whole sum, with any accrued interest."),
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
        self.fields["date"].help_text = _DATE_HINTS.get(kind, _("The day on which the claim or the debt arises."))
        if "rate" in self.fields and kind not in LOANS:
            self.fields["rate"].help_text = _("Only to discount a debt that is due in the long term.")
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
        if self.instance.type not in LOANS:
            del self.fields["returned"]
