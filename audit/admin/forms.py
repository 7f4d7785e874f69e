"""The forms of the auditor's pages. The trail's form serves its page and the API alike."""

import re
from datetime import datetime

from django import forms
from django.apps import apps
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminTextInputWidget

from audit.presentation.public_site import PUBLIC_TABLES
from audit.selectors.trail.search import TrailQuery, record_types
from core.db.fields import validate_year
from core.models import User
from core.web.forms import Form
from indices.models import Index


class SearchForm(Form):
    person = forms.ModelChoiceField(
        User.objects.order_by("first_name", "last_name", "username"),
        label=_("Who"),
        to_field_name="username",
        empty_label=_("Anyone"),
        required=False,
    )
    kind = forms.ChoiceField(
        label=_("Kind of object"), choices=lambda: {"": _("Any kind"), **record_types()}, required=False
    )
    object = forms.CharField(label=_("Object’s code or name"), max_length=300, required=False)
    since = forms.DateField(label=_("From date"), required=False)
    until = forms.DateField(label=_("To date"), required=False)
    record = forms.CharField(widget=forms.HiddenInput, required=False)

    def clean_record(self) -> tuple[type[Model], int] | None:
        if not (text := self.cleaned_data["record"]):
            return None
        kind, _colon, key = text.partition(":")
        if not any(kind in group for group in record_types().values()) or not re.fullmatch("[0-9]{1,18}", key):
            raise forms.ValidationError(_("This link names no record."), "invalid")
        return apps.get_model(kind), int(key)

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and since > until:
            self.add_error("until", _("It cannot end before it starts."))

    def search(self) -> TrailQuery:
        return TrailQuery(**self.cleaned_data)


def validate_past(moment: datetime) -> None:
    validate_year(moment.date())
    if moment > timezone.now():
        raise forms.ValidationError(_("This moment has not come yet."), "future")


class MomentWidget(UnfoldAdminTextInputWidget):
    input_type = "datetime-local"


class MomentForm(Form):
    at = forms.DateTimeField(label=_("Date and time"), validators=[validate_past], widget=MomentWidget({"step": 1}))
    part = forms.ChoiceField(
        label=_("Section of the site"), choices=[(key, each.title) for key, each in PUBLIC_TABLES.items()]
    )
    index = forms.ModelChoiceField(
        Index.objects.all(), label=_("Index"), to_field_name="code", empty_label=_("All indices"), required=False
    )
    search = forms.CharField(label=_("Security’s code or name"), max_length=100, required=False)

    def clean(self) -> None:
        part = PUBLIC_TABLES.get(self.cleaned_data.get("part", ""))
        if part and part.needs_index and not self.data.get("index"):
            self.add_error("index", _("Choose an index."))


class HeadForm(Form):
    head = forms.RegexField(
        r"^[0-9a-fA-F]{64}$",
        label=_("A head saved earlier"),
        help_text=_("From the public site. It proves that the chain has not been rewritten since."),
        error_messages={"invalid": _("A head has 64 characters: digits, and letters from a to f.")},
        strip=True,
        required=False,
    )
