"""The forms of an operation. Each asks only for what the type has a use for."""

from typing import Any

from django import forms
from django.core.validators import MinValueValidator
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.web.forms import AutocompleteField, Form, ModelForm, styled
from valuation.engine.nav.operation_types import ACQUISITIONS, DISPOSALS, LOANS, MONEY_IN, MONEY_OUT, OperationType
from valuation.models import Operation, Portfolio, labels
from valuation.selectors.nav.operation_fields import STATED, fields_of

# The money of a deposit or a repo moves twice, and `paid` is the second time.
REPAID_ON = _("Repaid on")

_TRADES = (*ACQUISITIONS, *DISPOSALS)
_PROPERTY = (OperationType.PROPERTY_BUY, OperationType.PROPERTY_SELL)
_REQUIRED = {
    "security": (*_TRADES, OperationType.INCOME),
    "quantity": _TRADES,
    "rate": LOANS,
    "due": LOANS,
    "counter_amount": (OperationType.EXCHANGE,),
    "counter_currency": (OperationType.EXCHANGE,),
    "deposit": (OperationType.DEPOSIT_INTEREST,),
    "estate": _PROPERTY,
}
_DELIVERIES = (OperationType.DELIVERY_IN, OperationType.DELIVERY_OUT)
# By field, then by type: what a field means depends on the operation.
_HINTS: dict[str, dict[OperationType, Any]] = {
    "date": {
        **dict.fromkeys(OperationType, _("The day on which the claim or the debt arises.")),
        **dict.fromkeys((*MONEY_IN, *MONEY_OUT), _("The day on which the money moves.")),
        **dict.fromkeys(_TRADES, _("The day on which title passes.")),
        **dict.fromkeys(_PROPERTY, _("The day of handover.")),
    },
    "amount": {
        **dict.fromkeys(_TRADES, _("The whole sum, with any accrued interest.")),
        **dict.fromkeys(_DELIVERIES, _("What the securities are worth in all. No money moves.")),
        **dict.fromkeys(LOANS, _("The sum lent or borrowed, without interest.")),
        OperationType.INCOME: _("A coupon, principal or dividend, as it was received."),
        OperationType.EXCHANGE: _("The sum paid, in the currency sold."),
    },
    "due": dict.fromkeys(OperationType, _("When the money should move."))
    | dict.fromkeys(LOANS, _("When the money should come back.")),
    "rate": dict.fromkeys(OperationType, _("Only to discount a debt that is due in the long term."))
    | dict.fromkeys(LOANS, _("Interest for a year.")),
    "counter_amount": {
        OperationType.EXCHANGE: _("The sum received, in the currency bought."),
        OperationType.INCOME: _("Only if it came in a currency other than the security's: the sum that it settles."),
    },
    "to_account": {OperationType.TRANSFER: _("A bank or a broker. Blank: the portfolio's main account.")},
}
_GROUPS = {
    _("Money"): (OperationType.CONTRIBUTION, OperationType.WITHDRAWAL, OperationType.TRANSFER, OperationType.EXCHANGE),
    _("Securities"): (OperationType.BUY, OperationType.SELL, OperationType.INCOME, *_DELIVERIES),
    _("Deposits and repos"): (
        OperationType.DEPOSIT,
        OperationType.DEPOSIT_INTEREST,
        OperationType.REPO_LEND,
        OperationType.REPO_BORROW,
    ),
    _("Claims and debts"): (
        OperationType.INTEREST,
        OperationType.CLAIM,
        OperationType.FEE,
        OperationType.TAX,
        OperationType.PAYOUT,
        OperationType.DEBT,
    ),
    _("Real estate"): _PROPERTY,
}
_MEASURED = (*_TRADES, OperationType.DEPOSIT)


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
        kind = OperationType(self.instance.type)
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
