"""What a correction would change, and the restatement that publishes it."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import OPEN
from approvals.selectors.proposal_types import type_of
from approvals.templatetags.approvals import status_badge
from core.admin import Button, FormPage, LongReportPage, Page, ReadOnlyAdmin, Route, admin_url, job_url
from core.db.fields import validate_year
from core.web.forms import Form
from indices.engine.recalculation import Recalculation
from indices.models import Restatement, Value
from indices.models.messages import note_text
from indices.selectors.restatements import (
    first_difference,
    is_long,
    open_restatement,
    recalculate,
    recalculation_of,
    takes_long,
)
from indices.services import discrepancies, restatements


class PeriodForm(Form):
    since = forms.DateField(label=_("Recalculate from"), validators=[validate_year])


class RestatementForm(PeriodForm):
    reason = forms.CharField(label=_("What was corrected, and why"), widget=forms.Textarea(attrs={"rows": 3}))


class ChangesPage(Page):
    def shown(self, found: Recalculation | None) -> dict[str, Any]:
        if found is None:
            return {}
        by_index = {code: list(own) for code, own in groupby(found.changes, lambda change: change.new.index)}
        causes = {note_text(note): note for note in found.stopped.values()}
        return {
            "found": found,
            "stopped": [
                (", ".join(code for code, own in found.stopped.items() if own == note), cause)
                for cause, note in causes.items()
            ],
            "summary": [
                (code, own, max(own, key=lambda change: abs(change.difference))) for code, own in by_index.items()
            ],
            "page": self.paginate(sorted(found.changes, key=lambda change: change.old.date)),
        }


class PreviewPage(ChangesPage, LongReportPage):
    template_name = "indices/values/preview.html"
    title = _("Check for corrections")

    def get_form(self, asked: dict[str, Any]) -> PeriodForm:
        since = asked.get("since") or first_difference()
        return PeriodForm({"since": since} if since else None)

    def is_long(self) -> bool:
        return takes_long(self.form.cleaned_data["since"])

    def get_buttons(self) -> Sequence[Button]:
        check = Button(CheckPage.title, admin_url(Restatement, "check"), "history")
        return [check] if self.actor.has_perm(restatements.PREPARE) else []

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(other=open_restatement(), **kwargs)

    def report(self) -> HttpResponse:
        found, buttons = recalculate(self.form.cleaned_data["since"]), list(self.get_buttons())
        if buttons and found.changes and not (found.stopped or open_restatement()):
            url = admin_url(Restatement, "propose", since=found.since)
            buttons.append(Button(ProposePage.title, url, "edit", "primary"))
        return self.render(buttons=buttons, **self.shown(found))


class EffectPage(ChangesPage, LongReportPage):
    """A proposal's effect, apart from its page where there is too much of it to wait for."""

    def get_form(self, asked: dict[str, Any]) -> Form:
        return Form({})

    def get_buttons(self) -> Sequence[Button]:
        return [Button(_("Go back"), admin_url(self.object), "arrow_back")]


class RestatementEffectPage(EffectPage):
    template_name = "indices/values/effect.html"

    def is_long(self) -> bool:
        return is_long(self.object)

    def report(self) -> HttpResponse:
        proposal = self.object.proposal
        warnings = type_of(proposal).warnings(proposal) if proposal.status in OPEN else ()
        return self.render(warnings=warnings, **self.shown(recalculation_of(self.object)))


class CheckPage(FormPage):
    title = submit_label = _("Check the whole history")
    intro = _("Recalculates every published value from today's data, and finds the first that differs.")
    permission = restatements.PREPARE

    def get_back_url(self) -> str:
        return admin_url(Restatement, "preview")

    def perform(self, form: Any) -> str:
        return job_url(discrepancies.start_check(self.actor), then=self.get_back_url(), back=self.get_back_url())


class ProposePage(FormPage):
    title = _("Propose a restatement")
    intro = _("This opens a draft. Nothing is published until a second person approves it.")
    permission = restatements.PREPARE
    form_class = RestatementForm

    def get_initial(self) -> dict[str, Any]:
        return {"since": self.request.GET.get("since") or first_difference()}

    def perform(self, form: RestatementForm) -> str:
        return admin_url(restatements.propose(self.actor, **form.cleaned_data))


class RestatementPage(ChangesPage):
    template_name = "indices/values/restatement.html"

    def get_title(self) -> str:
        return _("Restatement: %(title)s") % {"title": self.object}

    def get_buttons(self) -> Sequence[Button]:
        if not self.object.proposal.approved_on:
            return []
        url = admin_url(Value, restatement__id__exact=self.object.proposal_id)
        return [Button(_("Published versions"), url, "list")]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if is_long(self.object):
            return super().get_context_data(effect_url=admin_url(self.object, "effect"), **kwargs)
        return super().get_context_data(**self.shown(recalculation_of(self.object)), **kwargs)


@admin.register(Restatement)
class RestatementAdmin(ReadOnlyAdmin):
    list_display = ["subject", "reason", "state", "author", "approved_on"]
    empty_hint = _("If a price was corrected after disclosure, check which published values it would change.")
    routes = [
        Route("preview/", PreviewPage, "preview"),
        Route("check/", CheckPage, "check"),
        Route("propose/", ProposePage, "propose"),
        Route("<int:pk>/change/", RestatementPage, "change"),
        Route("<int:pk>/effect/", RestatementEffectPage, "effect"),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Restatement]:
        return super().get_queryset(request).select_related("proposal__prepared_by")

    def list_buttons(self, request: HttpRequest) -> Sequence[Button]:
        return [Button(PreviewPage.title, admin_url(Restatement, "preview"), "difference", "primary")]

    @admin.display(description=_("status"), ordering="proposal__status")
    def state(self, restatement: Restatement) -> str:
        return status_badge(restatement.proposal)

    @admin.display(description=_("subject"), ordering="since")
    def subject(self, restatement: Restatement) -> str:
        return str(restatement)

    @admin.display(description=_("prepared by"))
    def author(self, restatement: Restatement) -> str:
        return str(restatement.proposal.prepared_by)

    @admin.display(description=_("approved on"), ordering="proposal__approved_on")
    def approved_on(self, restatement: Restatement) -> date | None:
        return restatement.proposal.approved_on
