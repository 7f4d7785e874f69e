"""The forms of an operation. Each asks only for what the type has a use for."""

from typing import Any

from django import forms
from django.core.validators import MinValueValidator
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.web.forms import AutocompleteField, Form, ModelForm, styled
from valuation.engine.nav.operation_spec import Settles
from valuation.engine.nav.operation_types import (
    SPECS,
    OperationType,
)
from valuation.models import Operation, Portfolio, labels
from valuation.presentation.nav.operation_labels import GROUPS, help_texts
from valuation.selectors.nav.operation_fields import INPUT_FIELDS, fields_of

# The money of a deposit or a repo moves twice, and `paid` is the second time.
REPAID_ON = _("Repaid on")


def _type_choices() -> list[tuple[Any, list[tuple[str, Any]]]]:
    return [
        (heading, [(each, labels.OPERATION_TYPES[OperationType(each)]) for each in SPECS if SPECS[each].group == group])
        for group, heading in GROUPS.items()
    ]


class TypeForm(Form):
    type = forms.ChoiceField(
        label=_("Type of operation"),
        choices=_type_choices(),
        widget=forms.RadioSelect,
    )


class OperationForm(ModelForm):
    class Meta:
        model = Operation
        fields = [name for name in INPUT_FIELDS if name != "type"]
        help_texts = {
            "reference": _("Its number in your books. A file's row with the same number is the same operation."),
        }

    def __init__(self, *args: Any, actor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        spec = self.instance.spec
        hints = help_texts(spec)
        self.fields = {name: self.fields[name] for name in fields_of(self.instance.type)}
        for name, plain in self.fields.items():
            if isinstance(plain, forms.ModelChoiceField) and plain.queryset is not None:
                if name == "portfolio":
                    plain.queryset = Portfolio.objects.seen_by(actor)
                elif name != "estate":
                    options = {"label": plain.label, "help_text": plain.help_text, "required": False}
                    self.fields[name] = AutocompleteField(plain.queryset, **options)
            self.fields[name].required |= name in spec.required
            self.fields[name].help_text = hints.get(name, plain.help_text)
        self.fields["amount"].validators.append(MinValueValidator(0, _("It cannot be negative.")))
        self.fields["amount"].required = "price" not in spec.fields
        if spec.settles == Settles.ISSUER_CLAIMS:
            self.fields["counter_currency"].label = _("Currency owed")
        if spec.is_loan:
            self.fields["paid"].label = REPAID_ON
        if (measure := self.fields.pop("measure", None)) and len(spec.measures) > 1:
            choices = [("", "—"), *((each.value, labels.MEASURES[each]) for each in spec.measures)]
            field = forms.ChoiceField(choices=choices, label=measure.label, help_text=measure.help_text, required=False)
            self.fields["measure"] = styled(field)
        self.fields["note"] = self.fields.pop("note")

    def _post_clean(self) -> None:
        """Skip the model's validation. The service validates the whole record, and writes it."""


class PaymentForm(ModelForm):
    class Meta:
        model = Operation
        fields = ["paid", "returned"]
        help_texts = {"paid": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["paid"].required = True
        if self.instance.spec.is_loan:
            self.fields["paid"].label = REPAID_ON
        else:
            del self.fields["returned"]
