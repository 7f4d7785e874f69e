"""The valuation rules and their versions."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any

from django.contrib import admin
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from approvals.admin.methodologies import MethodologyPage
from approvals.admin.versions import EditVersionPage, VersionAdmin, VersionPage
from approvals.models.enums import OPEN
from approvals.presentation.methodology_text import MethodologySection
from core.admin import AuditedInline, Button, LongReportPage, Page, ReadOnlyAdmin, Route, admin_url
from core.history import diffs
from core.web.forms import Form
from market.models import Security
from valuation.admin.rules.adoption import AdoptPage, RulesFile, adopt_buttons
from valuation.admin.rules.forms import GroupsForm, OptionsForm
from valuation.admin.rules.rating_groups import BondGroupsPage, ScalesPage, SpreadsPage
from valuation.engine.fair_value.result import FairValue
from valuation.models import Policy, PolicyVersion, RatingGroup
from valuation.models.labels import PRICE_TYPES
from valuation.presentation.messages import note_text
from valuation.presentation.rules.description import describe, differences
from valuation.presentation.rules.warnings import outdated_by
from valuation.selectors.fair_value.impact_preview import preview_of_rules
from valuation.selectors.rules import groups_of, version_on
from valuation.services.rules.rating_groups import set_groups
from valuation.workflows.rules import versions

EFFECTS_SHOWN = 15
MOST_VALUED_AT_ONCE = 300


class RulesPage(MethodologyPage):
    """The valuation rules and their versions. A fund has one policy, so this page stands in for the list too."""

    template_name = "valuation/rules/policy.html"

    @cached_property
    def object(self) -> Any:
        return super().object or Policy.objects.get()

    def preparing_buttons(self) -> Sequence[Button]:
        return [*adopt_buttons(self.actor), *super().preparing_buttons()]


@admin.register(Policy)
class PolicyAdmin(ReadOnlyAdmin):
    kind = versions
    routes = [
        Route("", RulesPage, "changelist"),
        Route("<int:pk>/change/", RulesPage, "change"),
        Route("spreads/", SpreadsPage, "spreads"),
        Route("bonds/", BondGroupsPage, "bonds"),
        Route("scales/", ScalesPage, "scales"),
        Route("adopt/", AdoptPage, "adopt"),
        Route("file/", RulesFile, "file"),
    ]


class RulesVersionPage(VersionPage):
    """One version, with its impact preview until it is decided, and afterwards what it has outdated."""

    template_name = "valuation/rules/version.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        version = self.object
        if version.proposal.status not in OPEN:
            in_force = version.approved_elsewhere and version == version_on(version.effective_from or date.min)
            return super().get_context_data(outdated=list(outdated_by(version)) if in_force else [], **kwargs)
        if _takes_long():
            show = Button(_("Show"), admin_url(version, "effect"), "difference")
            return super().get_context_data(effect_buttons=[show], **kwargs)
        return super().get_context_data(**_effect_on(self), **kwargs)


class EffectPage(LongReportPage):
    """An open version's impact preview, apart from its page where there are too many securities to wait for."""

    template_name = "valuation/rules/effect.html"

    def get_form(self, asked: dict[str, Any]) -> Form:
        return Form({})

    def get_buttons(self) -> Sequence[Button]:
        return [Button(_("Go back"), admin_url(self.object), "arrow_back")]

    def is_long(self) -> bool:
        return self.object.proposal.status in OPEN and _takes_long()

    def report(self) -> HttpResponse:
        return self.render(**_effect_on(self)) if self.object.proposal.status in OPEN else self.render()


def _takes_long() -> bool:
    return Security.objects.order_by()[MOST_VALUED_AT_ONCE:].exists()


def _effect_on(version_page: Page) -> dict[str, Any]:
    preview = preview_of_rules(version_page.object)
    page = version_page.paginate(preview.effects, EFFECTS_SHOWN)
    rows = [(effect, _outcome(effect.before), _outcome(effect.after)) for effect in page]
    return {"preview": preview, "page": page, "rows": rows}


def _outcome(result: FairValue) -> Any:
    return note_text(result.stop) if result.stop else result.type and PRICE_TYPES[result.type]


class EditGroupsPage(EditVersionPage):
    template_name = "valuation/rules/groups_form.html"
    title = _("Change the rating groups")
    intro = _(
        "A bond goes to the first group whose lowest rating it reaches at any agency. "
        "The last group takes all other bonds, so its lowest ratings stay blank."
    )

    def get_form(self, form_class: Any = None) -> Any:
        return GroupsForm(groups=groups_of(self.object), **self.get_form_kwargs())

    def perform(self, form: Any) -> None:
        set_groups(self.object, self.actor, form.groups(), form.cleaned_data["change_reason"])


class GroupHistoryInline(AuditedInline):
    """An inline that puts the groups' changes into their version's history."""

    model = RatingGroup


@admin.register(PolicyVersion)
class PolicyVersionAdmin(VersionAdmin):
    kind = versions
    options_form = OptionsForm
    inlines = [GroupHistoryInline]
    routes = [
        Route("<int:pk>/effect/", EffectPage, "effect"),
        Route("<int:pk>/groups/", EditGroupsPage, "groups"),
        Route("<int:pk>/scales/", ScalesPage, "scales"),
        Route("<int:pk>/file/", RulesFile, "file"),
    ]
    version_page = RulesVersionPage

    def describe(self, version: PolicyVersion) -> Sequence[MethodologySection]:
        return describe(version)

    def differences(self, before: PolicyVersion, version: PolicyVersion) -> list[diffs.FieldChange]:
        return differences(before, version)

    def record_buttons(self, request: Any, record: Any) -> Sequence[Button]:
        buttons = list(super().record_buttons(request, record))
        if buttons[0].url == admin_url(record, "edit"):
            buttons.insert(1, Button(EditGroupsPage.title, admin_url(record, "groups"), "edit"))
        scales = Button(ScalesPage.title, admin_url(record, "scales"), "table")
        return [*buttons, scales, Button(RulesFile.title, admin_url(record, "file"), "download")]
