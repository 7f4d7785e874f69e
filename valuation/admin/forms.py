"""Forms that the pages of every subject share."""

from django import forms
from django.utils.translation import gettext_lazy as _

from core.web.forms import Form


class DateForm(Form):
    date = forms.DateField(label=_("Date"))
