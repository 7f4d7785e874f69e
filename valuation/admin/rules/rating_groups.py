"""Rating groups on a date: their spreads, their bonds, and the grades that lead to each."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.admin import Button, Page, admin_url
from core.presentation.charts import Chart, ChartSeries
from market.engine.enums import Agency
from market.engine.ratings import SCALES, RatingSubject
from market.models.labels import AGENCIES
from valuation.admin.forms import DateForm
from valuation.admin.nav.overview import latest_quoted
from valuation.admin.rules.adoption import adopt_buttons
from valuation.engine.fair_value.spread_history import GroupSpreads
from valuation.engine.fair_value.spreads import group_of_rating
from valuation.models import Policy, PolicyVersion
from valuation.presentation.messages import note_text
from valuation.presentation.rules.description import daily_spread_sentence
from valuation.presentation.rules.ended_indices import advice_on
from valuation.selectors.fair_value.rating_groups import (
    GroupedBond,
    bonds_with_spreads,
    grouped_bonds,
    spreads_on,
    with_groups,
)

RATED = {
    RatingSubject.ISSUE: pgettext_lazy("whose rating", "The issue's"),
    RatingSubject.ISSUER: pgettext_lazy("whose rating", "The issuer's"),
    RatingSubject.GUARANTOR: pgettext_lazy("whose rating", "The guarantor's"),
}


class BondsForm(DateForm):
    search = forms.CharField(label=_("Bond or issuer"), required=False)
    group = forms.CharField(label=_("Rating group"), required=False)


class GroupsPage(Page):
    """A page of rating groups, under the version that the address names or else the one in force on the date."""

    form_class = DateForm

    @cached_property
    def form(self) -> DateForm:
        return self.form_class({"date": self.default_day(), **self.request.GET.dict()})

    def default_day(self) -> date:
        return timezone.localdate()

    @cached_property
    def version(self) -> Any:
        if self.object or not self.form.is_valid():
            return self.object
        return PolicyVersion.objects.in_force(self.form.cleaned_data["date"]).first()

    def details(self) -> dict[str, Any]:
        raise NotImplementedError

    def get_buttons(self) -> Sequence[Button]:
        if self.object or not self.form.is_valid():
            return []
        pages = {"spreads": SpreadsPage, "bonds": BondGroupsPage, "scales": ScalesPage}
        return [
            Button(page.title, admin_url(Policy, name, date=self.form.cleaned_data["date"]), "table")
            for name, page in pages.items()
            if not isinstance(self, page)
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        details = self.details() if self.version else {}
        return super().get_context_data(form=self.form, version=self.version, **details, **kwargs)


class SpreadsPage(GroupsPage):
    template_name = "valuation/rules/spreads.html"
    title = _("Credit spreads")

    def default_day(self) -> date:
        """Return the last day with quotes, since today's yields come only after the close."""
        return latest_quoted()

    def details(self) -> dict[str, Any]:
        groups = [self._shown(each) for each in spreads_on(self.form.cleaned_data["date"], self.version)]
        return {"groups": groups, "adopt_buttons": adopt_buttons(self.actor)}

    def _shown(self, spreads: GroupSpreads) -> dict[str, Any]:
        title = _("Group %s") % spreads.group.name
        lines = [ChartSeries(_("Daily spread"), [(day.date, day.daily) for day in spreads.days])]
        for figure, name in (("median", _("Median")), ("minimum", _("Band: minimum")), ("maximum", _("Band: maximum"))):
            points = [(day.date, getattr(day.spread, figure, None)) for day in spreads.days]
            lines.append(ChartSeries(name, points, dashed=figure != "median"))
        has_days = any(day.daily is not None for day in spreads.days)
        return {
            "title": title,
            "formula": daily_spread_sentence(spreads.group, self.version.government_index, self.version.spread_base),
            "spread": spreads.spread,
            "stop": spreads.stop and note_text(spreads.stop),
            "advice": advice_on(spreads.stop),
            "warnings": [note_text(note) for note in spreads.warnings],
            "chart": Chart("line", title, lines, unit=_("bp")) if has_days else None,
            "days": spreads.days[::-1],
        }


class BondGroupsPage(GroupsPage):
    template_name = "valuation/rules/bonds.html"
    title = _("Bonds' rating groups")
    form_class = BondsForm

    def details(self) -> dict[str, Any]:
        asked = self.form.cleaned_data
        if asked["group"]:
            page = self.paginate(grouped_bonds(asked["date"], self.version, asked["search"], asked["group"]))
        else:  # only those on the page need their groups
            page = self.paginate(bonds_with_spreads(asked["date"], asked["search"]))
            page.object_list = with_groups(page.object_list, asked["date"], self.version)
        return {"page": page, "rows": [self._shown(bond) for bond in page]}

    def _shown(self, bond: GroupedBond) -> dict[str, Any]:
        grouping = bond.grouping
        return {
            "security": bond.security,
            "grouping": grouping,
            "stop": bond.stop and note_text(bond.stop),
            "agency": grouping and grouping.rating and AGENCIES[grouping.rating.agency],
            "rated": grouping and grouping.rated and RATED[grouping.rated],
        }


class ScalesPage(GroupsPage):
    template_name = "valuation/rules/scales.html"
    title = _("Agencies' scales")

    def details(self) -> dict[str, Any]:
        rules, agencies = self.version.spread_rules(), []
        for agency in (each for each in Agency if each in rules.agencies):
            grades: dict[str, Any] = {group.name: {"national": [], "international": []} for group in rules.groups}
            for rating, grade in SCALES[agency].items():
                scale = "national" if grade.national else "international"
                grades[group_of_rating(agency, rating, rules).name][scale].append(rating)
            agencies.append((AGENCIES[agency], list(grades.items())))
        return {"agencies": agencies, "unused": [AGENCIES[each] for each in Agency if each not in rules.agencies]}
