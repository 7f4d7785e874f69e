"""A portfolio's kind, manager and bank over time, and changing them from a date."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.admin import Button, FormPage, Page, Route, admin_url
from core.web.forms import Form, reason_field
from market.models import Entity
from valuation.models import Manager, Pool
from valuation.models.portfolios import BANKS
from valuation.presentation.nav.headings import correction_warning
from valuation.selectors.access import seen_periods
from valuation.selectors.nav.terms import TERM_NAMES
from valuation.services.nav import terms

NOBODY = "none"
NO_CHANGE = ("", _("No change"))


class TermsForm(Form):
    start = forms.DateField(label=_("First day of the new terms"), required=False)
    always = forms.BooleanField(label=_("From the very beginning, to correct a slip"), required=False)
    kind = forms.ChoiceField(
        label=capfirst(pgettext_lazy("portfolio", "kind")), choices=[NO_CHANGE, *Pool.choices], required=False
    )
    manager = forms.ChoiceField(label=capfirst(_("management company")), required=False)
    bank = forms.ChoiceField(
        label=capfirst(_("bank of the main account")),
        required=False,
        help_text=_("The balance moves with the account, unless the old bank has lost its licence by then."),
    )
    change_reason = reason_field()

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._records = {
            "manager": self._offer("manager", Manager.objects.all(), _("The fund itself")),
            "bank": self._offer("bank", Entity.objects.filter(kind__in=BANKS).order_by("name"), _("Not named")),
        }

    def _offer(self, name: str, records: Any, nobody: Any) -> dict[str, Any]:
        by_key = {str(record.pk): record for record in records}
        field: Any = self.fields[name]
        field.choices = [NO_CHANGE, (NOBODY, nobody), *((key, record.name) for key, record in by_key.items())]
        return by_key | {NOBODY: None}

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["start"]) == self.cleaned_data["always"]:
            self.add_error("start", _("Either give the date, or tick the box below."))

    def changes(self) -> dict[str, Any]:
        chosen = {name: key for name in TERM_NAMES if (key := self.cleaned_data[name])}
        return {name: self._records[name][key] if name in self._records else key for name, key in chosen.items()}


class TermsPage(Page):
    template_name = "valuation/nav/terms.html"
    title = _("Terms by date")

    def get_buttons(self) -> Sequence[Button]:
        button = Button(ChangeTermsPage.title, admin_url(self.object, "change_terms"), "edit_calendar", "primary")
        return [button] if self.actor.has_perm(terms.CHANGE) else []

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(periods=seen_periods(self.object, self.actor)[::-1], **kwargs)


class ChangeTermsPage(FormPage):
    title = _("Change from a date")
    intro = _(
        "Each change holds until the next change of the same term. A manager sees only the days of its own time. "
        "A date within approved NAVs makes this a correction: they stand until they are restated."
    )
    permission = terms.CHANGE
    form_class = TermsForm
    success_message = _("The change is recorded.")

    def get_back_url(self) -> str:
        return admin_url(self.object, "terms")

    def perform(self, form: TermsForm) -> None:
        given = form.cleaned_data
        terms.record_change(self.object, given["start"], form.changes(), self.actor, given["change_reason"])
        if warning := correction_warning(self.object, given["start"]):
            messages.warning(self.request, warning)


ROUTES = [
    Route("<int:pk>/terms/", TermsPage, "terms"),
    Route("<int:pk>/terms/change/", ChangeTermsPage, "change_terms"),
]
