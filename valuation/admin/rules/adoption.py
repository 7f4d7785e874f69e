"""Adopting valuation rules that were approved elsewhere, and downloading rules as a file to edit."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from approvals.admin.versions import PreparingPage
from core.admin import Button, Page, admin_url
from core.models import User
from core.presentation import formatting
from core.web.forms import Form
from market.engine.calendar import ONE_DAY
from valuation.defaults.rule_sets import DEFAULT_SETS, default_set
from valuation.importers import rules
from valuation.models import Policy
from valuation.presentation.rules.export import download
from valuation.selectors.rule_sets import RuleSet, set_of
from valuation.selectors.rules import last_approved_nav
from valuation.services.rules.adoption import draft_adoption
from valuation.workflows.rules import versions

OWN_FILE = "file"
_CHOICES = [
    ("national-scale", _("national-scale: five rating groups on the exchange's current indices")),
    ("2019", _("2019: three rating groups on the indices that ended in June 2023")),
    (OWN_FILE, _("The fund's own, from a file")),
]


def adopt_buttons(actor: User) -> list[Button]:
    """Return the link to adoption for one who may draft it, and to the rules in force for any other reader."""
    if actor.has_perm(versions.prepare_permission):
        return [Button(AdoptPage.title, admin_url(Policy, "adopt"), "move_down")]
    return [Button(_("Valuation rules"), admin_url(Policy))] if actor.has_perm("valuation.view_policy") else []


class AdoptForm(Form):
    name = forms.ChoiceField(
        label=_("Rules to adopt"), choices=_CHOICES, initial=_CHOICES[0][0], widget=forms.RadioSelect
    )
    file = forms.FileField(
        label=_("File"), required=False, help_text=_("For the fund's own rules: download a set as a file, and edit it.")
    )
    effective_from = forms.DateField(label=_("In force from"))
    note = forms.CharField(label=_("Who approved them, and where they were published"), widget=forms.Textarea)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if last := last_approved_nav():
            hint: Any = _("Because of approved NAVs, the earliest day is %(date)s.") % {
                "date": formatting.day(last + ONE_DAY)
            }
        else:
            hint = _("No NAV has been approved here, so you can choose any day.")
        self.fields["effective_from"].help_text = hint

    def clean(self) -> None:
        name, file = self.cleaned_data.get("name"), self.cleaned_data.get("file")
        if name == OWN_FILE and not file and "file" not in self.errors:
            self.add_error("file", _("Choose the file."))
        if name in DEFAULT_SETS and file:
            self.add_error("name", _("Choose either a default set or a file."))

    def rules(self) -> RuleSet:
        if file := self.cleaned_data["file"]:
            return rules.read_set(file.name, file.read(rules.MAX_BYTES + 1))
        return default_set(self.cleaned_data["name"])


class AdoptPage(PreparingPage):
    title = _("Adopt rules")
    intro = _(
        "Record rules that the fund has approved and published elsewhere, from their true first day, however far back. "
        "This makes a draft that you can adapt. Nothing changes until a second person approves it."
    )
    form_class = AdoptForm
    submit_label = _("Create the draft")
    success_message = _("The draft is saved. Read it through, then submit it for approval.")

    def get_buttons(self) -> Sequence[Button]:
        return [
            Button(_("%(name)s as a file") % {"name": name}, admin_url(Policy, "file", name=name), "download")
            for name in DEFAULT_SETS
        ]

    def perform(self, form: AdoptForm) -> str:
        given = form.cleaned_data
        return admin_url(draft_adoption(form.rules(), given["effective_from"], self.actor, given["note"]))


class RulesFile(Page):
    """A download of the version that the address names, or else of the default set that it asks for."""

    title = _("Download as a file")

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.object:
            return download(set_of(self.object), f"valuation-rules-{self.object.number}")
        name = request.GET.get("name", _CHOICES[0][0])
        if name not in DEFAULT_SETS:
            raise Http404
        return download(default_set(name), name)
