"""The pages that show and change whether the installation is an exchange, a fund or both."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from approvals.selectors.businesses import running_work
from approvals.services import editions
from core.admin import Button, FormPage, ReadOnlyAdmin, Route, admin_url
from core.admin.audited import HistoryPage
from core.models import Business, Edition, Installation
from core.web.forms import Form, reason_field


class EditionForm(Form):
    edition = forms.ChoiceField(label=_("This installation serves"), choices=Edition.choices, widget=forms.RadioSelect)
    change_reason = reason_field()
    stop_work = forms.BooleanField(
        label=_("Stop the work of the business that is given up. Its figures are no longer due"), required=False
    )


class ChoosePage(FormPage):
    template_name = "approvals/edition_form.html"
    title = _("Choose an exchange or a fund")
    intro = _(
        "The menus, roles, tables, schedule and public site show only what you choose. Nothing is deleted: "
        "the other business's records stay readable, and what was disclosed keeps its address."
    )
    permission = editions.CHOOSE
    form_class = EditionForm
    success_message = _("The choice is saved.")

    @cached_property
    def running(self) -> list[tuple[Any, list[str]]]:
        done = filter(self.actor.installation.does, Business)
        return [(business.label, work) for business in done if (work := running_work(business))]

    def get_initial(self) -> dict[str, Any]:
        return {"edition": self.actor.installation.edition}

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if not self.running:
            del form.fields["stop_work"]
        return form

    def perform(self, form: EditionForm) -> None:
        typed = form.cleaned_data
        editions.choose(
            self.actor, Edition(typed["edition"]), typed["change_reason"], stop_work=typed.get("stop_work", False)
        )


class EditionPage(HistoryPage):
    template_name = "approvals/edition.html"
    title = _("Exchange or fund")

    def get_buttons(self) -> Sequence[Button]:
        choose = Button(ChoosePage.title, admin_url(Installation, "choose"), "tune", "primary")
        return [*([choose] if self.actor.has_perm(editions.CHOOSE) else []), *super().get_buttons()]


@admin.register(Installation)
class InstallationAdmin(ReadOnlyAdmin):
    routes = [Route("", EditionPage, "changelist"), Route("choose/", ChoosePage, "choose")]
