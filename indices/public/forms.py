"""The filters of the public pages."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.public.queries import DayField
from indices.public import disclosed


class PeriodForm(forms.Form):
    since = DayField(label=pgettext_lazy("period", "From"))
    until = DayField(label=pgettext_lazy("period", "To"))

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and since > until:
            self.add_error("until", _("It cannot end before it starts."))


class BaseForm(forms.Form):
    on = DayField(label=_("As of"))
    version = forms.IntegerField(required=False, min_value=1, widget=forms.HiddenInput)  # only a link gives it


class AnnouncementForm(forms.Form):
    index = forms.ChoiceField(
        label=_("Index"), required=False, error_messages={"invalid_choice": _("There is no such index.")}
    )

    def __init__(self, data: Any) -> None:
        super().__init__(data, label_suffix="")
        field: Any = self.fields["index"]
        field.choices = [("", _("All indices")), *((e.code, f"{e.code} · {e.name}") for e in disclosed.indices())]
