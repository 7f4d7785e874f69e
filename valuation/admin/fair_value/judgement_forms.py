"""The forms of expert inputs and appraisals."""

from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.web.forms import AutocompleteField, Form, ModelForm, styled
from valuation.models import Appraisal, ExpertInput, Input
from valuation.models.fair_value.expert_inputs import INPUT_FIELDS
from valuation.selectors.rules import version_on

PURPOSES = {
    Input.SPREAD: _("Takes the place of the group's spread in the bond model. It lapses unless it is renewed."),
    Input.PREMIUM: _("Is added to the group's spread and to its band, as for a subordinated bond."),
    Input.DEPOSIT_PREMIUM: _(
        "Is added to the spread of every subordinated deposit at this bank that NAV carries at fair value."
    ),
    Input.GROUP: _("Takes the place of the group that the bond's ratings give."),
    Input.VALUE: _("In the security's currency, with accrued interest. Used when nothing else gives a price."),
    Input.IMPAIRMENT: _("Impairs all of the issuer's securities and the claims under them."),
    Input.RECOVERY: _(
        "Once the debtor has lost its licence or is bankrupt, NAV keeps this share of cash, deposits, repo "
        "and other claims on it, in place of 0."
    ),
    Input.FORECAST: _("Gives the coupons and face that depend on inflation, GDP or the like."),
    Input.ADDITIONAL_ISSUE: _("With no price of its own, the security takes that of the main issue."),
    Input.PLACEMENT: _("With no price of its own, a share keeps for a time the price paid for it."),
    Input.CONVERSION: _("With no price of its own, a share takes that of its source, by the conversion ratio."),
}
_OPTIONAL = {Input.SPREAD: ("observable",), Input.FORECAST: ("year",)}
_VALUE_LABELS = {Input.CONVERSION: _("New shares per old one")}
_ENTITY_LABELS = {Input.DEPOSIT_PREMIUM: _("Bank"), Input.RECOVERY: _("Debtor")}


class InputTypeForm(Form):
    input = forms.ChoiceField(
        label=_("Type of input"),
        choices=Input,
        widget=forms.RadioSelect,
    )


class JudgementForm(ModelForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, plain in self.fields.items():
            if isinstance(plain, forms.ModelChoiceField) and plain.queryset is not None and name != "estate":
                self.fields[name] = AutocompleteField(plain.queryset, label=plain.label, required=False)


class ExpertInputForm(JudgementForm):
    """The form of an expert input, with only the fields that its type needs."""

    class Meta:
        model = ExpertInput
        fields = [
            *("security", "entity", "source", "indicator", "year", "value", "group", "observable"),
            *("date", "until", "reason"),
        ]
        labels = {"date": _("In force from"), "until": _("No longer in force from")}
        help_texts = {
            "value": "",
            "indicator": _("As in the terms of the bonds, such as CPI or GDP."),
            "observable": _("Based on market data. Otherwise the model price is in level 3."),
            "until": _("Leave it blank unless the end is known."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kind = Input(self.instance.input)
        for name in self.fields.keys() - {*INPUT_FIELDS[kind], *_OPTIONAL.get(kind, ()), "date", "until", "reason"}:
            del self.fields[name]
        for name in INPUT_FIELDS[kind]:
            self.fields[name].required = True
        if "value" in self.fields:
            self.fields["value"].label = _VALUE_LABELS.get(kind, kind.label)
        if kind in _ENTITY_LABELS:
            self.fields["entity"].label = _ENTITY_LABELS[kind]
        if "group" in self.fields:
            names = [(each.name, each.name) for each in version_on(timezone.localdate()).groups.all()]
            self.fields["group"] = styled(forms.ChoiceField(label=kind.label, choices=[("", "—"), *names]))


class AppraisalForm(JudgementForm):
    class Meta:
        model = Appraisal
        fields = ["security", "estate", "date", "value", "appraiser", "qualified", "under_ifrs13", "net_of_taxes"]
        labels = {"date": _("Date of the appraisal")}
        help_texts = {
            "estate": _("Choose either a security or a property."),
            "value": _(
                "For a security: in its currency, with accrued interest. For a property: the whole, in roubles."
            ),
        }


class EndForm(Form):
    until = forms.DateField(label=_("No longer in force from"), initial=timezone.localdate)
    reason = forms.CharField(label=_("Reason"), widget=forms.Textarea)
