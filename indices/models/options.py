"""The options of an index's version, and how each group of them reaches the engine."""

import re
from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils.dates import MONTHS, WEEKDAYS
from django.utils.translation import gettext_lazy as _

from core.db.option_fields import count_field, fraction, multiple_choice_field, optional_fraction, percent_field
from core.engine.dates import Series
from core.presentation.formatting import number
from indices.engine.formulas import formula_of
from indices.engine.rules import Formula, Selection, Timetable
from market.engine.enums import ADMITTED_LEVELS, BOND_TYPES, SHARE_TYPES, EntityKind, ListingLevel, SecurityType
from market.models import labels

_OPTIONAL: dict[str, Any] = {"null": True, "blank": True}
TYPES_HELD = {name: formula_of(name).security_types for name in Formula}


class TimetableOptions(models.Model):
    review_months = ArrayField(
        models.PositiveSmallIntegerField(choices=MONTHS.items()), verbose_name=_("review months")
    )
    cutoff_day = count_field(_("cut-off: day of the month before"), 1, 28)
    review_week = count_field(_("the old base ends in week"), 1, 4)
    review_weekday = models.PositiveSmallIntegerField(_("on the weekday"), choices=WEEKDAYS.items())
    notice_days = count_field(_("announce a base, days before the old one ends"), 0, 60)

    class Meta:
        abstract = True

    def timetable(self) -> Timetable:
        months = tuple(sorted(set(self.review_months)))
        return Timetable(months, self.cutoff_day, self.review_week, self.review_weekday, self.notice_days)


class SelectionOptions(models.Model):
    security_types = multiple_choice_field(
        _("securities held"),
        labels.SECURITY_TYPES,
        (*SHARE_TYPES, *BOND_TYPES),
        help_text=_("None: its bases are recorded, not chosen."),
    )
    admits_international = models.BooleanField(_("admits international organisations"), default=False)
    barred_kinds = multiple_choice_field(_("kinds of issuer left out"), labels.ENTITY_KINDS, set(EntityKind))
    levels = multiple_choice_field(_("listing levels that qualify"), labels.LEVELS, ADMITTED_LEVELS)
    rating_replaces_level = models.BooleanField(_("a rating at its floor qualifies at any level"), default=False)
    window_days = count_field(_("days before the cut-off that are tested"), 1, 366, default=90)
    turnover_percent = percent_field(_("least turnover, percent of pension assets"), default=0)
    assets_code = models.CharField(_("indicator of pension assets"), max_length=64, blank=True)
    freefloat_methodology = models.ForeignKey(
        "freefloat.Methodology", models.PROTECT, verbose_name=_("free-float methodology"), related_name="+", **_OPTIONAL
    )
    min_prices = count_field(_("least number of prices"), 0, 366, default=0)
    recent_days = count_field(_("days within which a price is needed"), 1, 366, **_OPTIONAL)
    min_months = count_field(_("shortest horizon, months"), 0, 1200, **_OPTIONAL)
    max_months = count_field(_("longest horizon, months"), 0, 1200, **_OPTIONAL)
    bars_defaults = models.BooleanField(_("an open default bars the issuer"), default=False)
    min_issuers = count_field(_("least number of issuers"), 0, 1000, default=0)
    tops_up = models.BooleanField(_("near misses may be added to reach that number"), default=False)

    class Meta:
        abstract = True

    def selection_faults(self, formula: Formula) -> Iterator[Any]:
        if not set(self.security_types) <= set(TYPES_HELD[formula]):
            yield _("An index with a divisor holds shares, a total-return index bonds, and a composite neither.")
        if self.security_types and not (self.levels or self.rating_replaces_level):
            yield _("Choose the listing levels that qualify.")

    def selection(self) -> Selection | None:
        if not self.security_types:
            return None
        return Selection(
            types=frozenset(map(SecurityType, self.security_types)),
            admits_international=self.admits_international,
            barred_kinds=frozenset(map(EntityKind, self.barred_kinds)),
            levels=frozenset(map(ListingLevel, self.levels)),
            rating_replaces_level=self.rating_replaces_level,
            window_days=self.window_days,
            turnover_share=fraction(self.turnover_percent),
            assets_code=self.assets_code,
            freefloat_methodology=self.freefloat_methodology.code if self.freefloat_methodology else "",
            min_prices=self.min_prices,
            recent_days=self.recent_days,
            min_months=self.min_months,
            max_months=self.max_months,
            bars_defaults=self.bars_defaults,
            min_issuers=self.min_issuers,
            tops_up=self.tops_up,
        )


class WeightOptions(models.Model):
    issuer_cap = percent_field(_("issuer cap, percent"), **_OPTIONAL)
    bank_cap = percent_field(_("bank cap, percent"), **_OPTIONAL)
    # Percent as text, by the ISO date from which it applies.
    later_bank_caps = models.JSONField(_("later bank caps"), default=dict, blank=True)
    floor = percent_field(_("least weight, percent"), **_OPTIONAL)
    reweighs_on_exclusion = models.BooleanField(_("an exclusion brings new factors"), default=False)
    # Percent as text, by the code of the sub-index. A new base of any of them resets the weights, even at zero.
    shares = models.JSONField(_("shares of the sub-indices"), default=dict, blank=True)

    class Meta:
        abstract = True

    def weight_faults(self, formula: Formula, sub_indices: Collection[str]) -> Iterator[Any]:
        caps, shares = self.later_bank_caps, self.shares
        if not (_are_percents(caps) and all(_is_day(day) and Decimal(cap) for day, cap in caps.items())):
            yield _("Each later bank cap needs a date, and a percentage above 0 and at most 100.")
        if not _are_percents(shares):
            yield _("Each share is a percentage from 0 to 100.")
        elif not formula_of(formula).is_composite:
            if shares:
                yield _("Only a composite has shares of sub-indices.")
        elif unknown := shares.keys() - set(sub_indices):
            yield _("These are not sub-indices: %(codes)s.") % {"codes": ", ".join(sorted(unknown))}
        elif (whole := sum(map(Decimal, shares.values()))) != 100:
            yield _("The shares add up to %(total)s, not to 100.") % {"total": number(whole)}

    def weighting(self) -> dict[str, Any]:
        bank_caps = {date.fromisoformat(day): fraction(Decimal(cap)) for day, cap in self.later_bank_caps.items()}
        if self.bank_cap is not None:
            bank_caps[date.min] = fraction(self.bank_cap)
        return {
            "issuer_cap": optional_fraction(self.issuer_cap),
            "bank_caps": Series.of(bank_caps.items()),
            "floor": optional_fraction(self.floor),
            "reweighs_on_exclusion": self.reweighs_on_exclusion,
            "shares": {code: fraction(Decimal(share)) for code, share in self.shares.items()},
        }


def _are_percents(table: Any) -> bool:
    return isinstance(table, dict) and all(
        isinstance(text, str) and re.fullmatch(r"[0-9]{1,3}(\.[0-9]{1,4})?", text) and Decimal(text) <= 100
        for text in table.values()
    )


def _is_day(text: str) -> bool:
    try:
        return date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False
