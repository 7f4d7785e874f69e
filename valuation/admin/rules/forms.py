"""The forms of a version's options and of its rating groups."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from approvals.admin.version_forms import FieldGroup, VersionForm
from core.db.fields import choices_of
from core.web.forms import Form, reason_field, styled
from market.engine.enums import Agency
from market.engine.ratings import SCALES
from market.models.labels import AGENCIES
from valuation.models import PolicyVersion, RatingGroup
from valuation.models.labels import RUNGS
from valuation.models.rating_groups import GROUP_FIELDS
from valuation.presentation.rules.description import SECTIONS

BLANK = ("", "—")
PLACES = [f"rung_{place}" for place in range(1, len(RUNGS) + 1)]

_OPTIONS_BY_SECTION = {
    "ladder": [
        *("appraisal_months", "bond_lookback", "share_lookback", "first_vendor", "second_vendor", "adjusted_types"),
        *("adjusted_days", "share_index", "adjusted_places", "substitute_days", "max_age"),
        "currency_bonds_at_home",
    ],
    "activity": ["active_days", "active_trades", "active_turnover", "active_spread", "volume_days", "venues"],
    "model": ["term_places", "curve_places", "flow_places", "price_places", "expert_spread_months"],
    "forecasts": [
        "inflation_index",
        "reference_maturity",
        "reference_yield",
        "last_observable_year",
        "forecast_indices",
    ],
    "groups": [
        *("spread_base", "government_index", "spread_days", "spread_places"),
        *("outlier_limit", "warn_of_median_order"),
    ],
    "adequacy": ["epsilon", "untested_months"],
    "check": ["check_better_index", "check_worse_index", "check_gap", "check_days", "check_sovereign_grade"],
    "impairment": ["overdue_days", "overdue_income_days", "discount_after_months"],
    "income": ["foreign_dividends"],
    "investees": ["subsidiaries", "associates", "fund"],
    "rounding": ["line_places", "amortised_places", "interest_places"],
    "exceptions": ["large_move"],
    "approval": ["route", "body", "notice_working_days", "time_zone"],
}


class OptionsForm(VersionForm):
    """The options of a draft version. The ladder is one choice for each place in it."""

    groups = [
        FieldGroup(_("The order of the rungs"), PLACES),
        *(FieldGroup(SECTIONS[key][0], names) for key, names in _OPTIONS_BY_SECTION.items()),
    ]

    class Meta:
        model = PolicyVersion
        fields = [*PolicyVersion.PARTICULARS, *(name for names in _OPTIONS_BY_SECTION.values() for name in names)]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for place, name in enumerate(PLACES, 1):
            label = _("Rung %s") % place
            self.fields[name] = styled(
                forms.ChoiceField(label=label, choices=[BLANK, *choices_of(RUNGS)], required=False)
            )
        self.fields[PLACES[0]].required = True
        self.fields[PLACES[-1]].help_text = _("A rung that is not listed here is not used.")
        self.initial = {**self.initial, **dict(zip(PLACES, self.instance.ladder, strict=False))}

    def clean(self) -> None:
        super().clean()
        rungs = [self.cleaned_data.get(name) for name in PLACES]
        for name, rung in zip(PLACES, rungs, strict=True):
            if rung and rungs.count(rung) > 1:
                self.add_error(name, _("A rung can appear in the ladder only once."))

    def changes(self) -> dict[str, Any]:
        changes = super().changes()
        ladder = [rung for name in PLACES if (rung := changes.pop(name))]
        return changes | {"ladder": ladder}


class GroupForm(Form):
    """One rating group. It is not a model's form: the groups are checked together, by the service that saves them."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields: Any = forms.fields_for_model(RatingGroup, ["position", *GROUP_FIELDS])
        fields["indices"].help_text = _("Codes of indicators, with commas between them.")
        for agency in Agency:
            ratings = [BLANK, *((rating, rating) for rating in SCALES[agency])]
            label = _("%s: lowest rating") % AGENCIES[agency]
            fields[agency.value] = forms.ChoiceField(label=label, choices=ratings, required=False)
        self.fields.update({name: styled(field) for name, field in fields.items()})


class GroupsForm(Form):
    """Every group of a draft, and a blank one to add."""

    change_reason = reason_field(required=False)

    def __init__(self, *args: Any, groups: list[dict[str, Any]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        formset: Any = forms.formset_factory(GroupForm, can_delete=True, can_delete_extra=False)
        placed = [group | {"position": position} for position, group in enumerate(groups, 1)]
        self.rows = formset(self.data if self.is_bound else None, initial=placed, prefix="groups")
        for row in self.rows.initial_forms:
            if "DELETE" in row.fields:
                styled(row.fields["DELETE"])

    def clean(self) -> None:
        if not self.rows.is_valid():
            raise forms.ValidationError(_("Nothing was saved. Correct the fields marked below."))
        kept = self._kept()
        if any(len({row[key] for row in kept}) < len(kept) for key in ("position", "name")):
            raise forms.ValidationError(_("Give each group a unique position and name."))

    def groups(self) -> list[dict[str, Any]]:
        """Return the groups in their order, as `set_groups` takes them."""
        in_order = sorted(self._kept(), key=lambda row: row["position"])
        return [{name: row[name] for name in GROUP_FIELDS} for row in in_order]

    def _kept(self) -> list[dict[str, Any]]:
        return [row.cleaned_data for row in self.rows if row.cleaned_data and not row.cleaned_data.get("DELETE")]
