"""The search forms of the public pages."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.public.queries import PastDateField
from freefloat.public import disclosed


class DayForm(forms.Form):
    on = PastDateField(label=_("As of"))


class ListForm(DayForm):
    search = forms.CharField(
        label=_("Code, ISIN, name or issuer"), required=False, max_length=100, widget=forms.SearchInput
    )
    methodology = forms.ChoiceField(
        label=_("Methodology"),
        required=False,
        error_messages={"invalid_choice": _("No values have been disclosed under such a methodology.")},
    )
    field_order = ["search", "methodology", "on"]

    def __init__(self, data: Any) -> None:
        super().__init__(data, label_suffix="")
        offered = [(each.code, each.name) for each in disclosed.methodologies_with_values()]
        self.offers_a_choice = len(offered) > 1
        field: Any = self.fields["methodology"]
        field.choices = [("", _("All methodologies")), *offered]
        if not self.offers_a_choice:
            field.widget = forms.HiddenInput()
