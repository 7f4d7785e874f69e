"""The daily spreads behind a bond's group median, from a fair value's evidence, arranged for reading."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.notes import CannotCalculate
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.spread_warnings import spread_warnings
from valuation.engine.fair_value.spreads import daily_spreads, index_over_curve, indicator_codes, median_spread
from valuation.engine.rules import GroupRules, SpreadBase
from valuation.presentation.messages import note_text
from valuation.presentation.rules.description import daily_spread_sentence


@dataclass(frozen=True)
class SpreadWorking:
    """The working of a group's median.

    Each row has a day, its figures under `columns`, and the spread that they give.
    """

    formula: str
    columns: list[str]
    rows: list[tuple[date, list[Decimal], Decimal]]
    median: Decimal
    warnings: list[str]


def spread_working(evidence: Evidence) -> SpreadWorking | None:
    """Return the working of the group's median, if the value needed a group and its data were all there."""
    result, market, rules = evidence.result, evidence.market, evidence.rules.spreads
    if result.grouping is None:
        return None
    group = next(group for group in rules.groups if group.name == result.grouping.group)
    try:
        daily = daily_spreads(group, market, rules)
    except CannotCalculate:
        return None
    base = SpreadBase.CURVE if rules.over_curve else SpreadBase.GOVERNMENT_INDEX
    return SpreadWorking(
        formula=daily_spread_sentence(group, rules.government_index, base),
        columns=_columns(evidence, group),
        rows=[(day, _figures(evidence, group, day), spread) for day, spread in daily.items()],
        median=median_spread(list(daily.values()), rules.places),
        warnings=[
            note_text(note) for note in spread_warnings(market, rules, group.name) if note not in result.warnings
        ],
    )


def _columns(evidence: Evidence, group: GroupRules) -> list[str]:
    rules, of_yield = evidence.rules.spreads, _("Yield of %(code)s, %%")
    if rules.over_curve is None:
        return [of_yield % {"code": code} for code in indicator_codes([group], rules)]
    return [
        title
        for code in group.indices
        for title in (of_yield % {"code": code}, _("Duration of %(code)s, days") % {"code": code}, _("Curve rate, %"))
    ]


def _figures(evidence: Evidence, group: GroupRules, day: date) -> list[Decimal]:
    market, rules = evidence.market, evidence.rules.spreads
    if rules.over_curve is None:
        return [market.indicator(code, day) for code in indicator_codes([group], rules)]
    indices = [index_over_curve(code, day, market, rules.over_curve) for code in group.indices]
    return [figure for index in indices for figure in (index.index_yield, index.duration, index.rate)]
