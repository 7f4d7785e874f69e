"""The two parts of a discount rate: the curve's rate [2.2] and a rating group's spread [appendix B]."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import reduce
from operator import add

from django.utils.translation import gettext as _

from market.engine import curve as g_curve
from valuation.engine.fair_value.discounting import YEAR
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.spread_warnings import spread_warnings
from valuation.engine.fair_value.spreads import POINTS, index_over_curve
from valuation.engine.rules import CurveBase, GroupRules
from valuation.presentation.formulas import NOISE_PLACES, Formula, exp, median, rounded, total
from valuation.presentation.messages import note_text
from valuation.presentation.sheets import Book, Sheet


@dataclass(frozen=True)
class SpreadCells:
    minimum: Formula
    median: Formula
    maximum: Formula


def curve_rate(book: Book, curve: g_curve.Curve, term: Formula, places: int) -> Formula:
    """Write the curve's sheet, and return the cell of its rate at a term."""
    sheet = Sheet(book, _("Curve"))
    sheet.heading(_("The exchange's zero-coupon yield curve"))
    sheet.line(_("Date of the curve"), curve.date)
    t = sheet.line(_("Term, years"), term)
    b1, b2, b3, t1 = (sheet.line(name, getattr(curve, name)) for name in ("b1", "b2", "b3", "t1"))
    decay = sheet.line("exp(−t / t1)", exp(-t / t1))
    parts = sheet.line(_("Main part, bp"), _main_part(t, b1, b2, b3, t1, decay))
    if curve.g:
        parts += _corrections(sheet, curve.g, t)
    sheet.row()
    points = sheet.line(_("Continuously compounded rate, bp"), parts)
    return sheet.line(_("Curve rate, %"), _annual_rate(points, places), places)


def _main_part(t: Formula, b1: Formula, b2: Formula, b3: Formula, t1: Formula, decay: Formula) -> Formula:
    return b1 + (b2 + b3) * (t1 / t) * (1 - decay) - b3 * decay


def _correction(t: Formula, height: Formula, centre: Formula, width: Formula) -> Formula:
    return height * exp(-(((t - centre) / width) ** 2))


def _annual_rate(points: Formula, places: int) -> Formula:
    return rounded(100 * (exp(points / 10_000) - 1), places)


def _corrections(sheet: Sheet, heights: tuple[Decimal, ...], t: Formula) -> Formula:
    sheet.row()
    step = sheet.line("w(i+1) / w(i)", g_curve.WIDTH_STEP)
    sheet.header("i", "g", "a", "w", _("Correction, bp"))
    next_centre: Formula | int = 0
    next_width: Formula | Decimal = g_curve.FIRST_WIDTH
    corrections = []
    for number, height in enumerate(heights, start=1):
        sheet.row()
        sheet.put(number)
        g, centre, width = sheet.put(height), sheet.put(next_centre, 4), sheet.put(next_width, 4)
        corrections.append(sheet.put(_correction(t, g, centre, width), 8))
        next_centre, next_width = centre + width, width * step
    return total(corrections)


class _PastCurves:
    """The sheet of the curves that daily spreads are taken over, each on a row."""

    def __init__(self, book: Book, curves: tuple[g_curve.Curve, ...], base: CurveBase) -> None:
        self.base = base
        count = max(len(curve.g) for curve in curves)
        sheet = Sheet(book, _("Past curves"), (17,) * (5 + count))
        sheet.heading(_("The exchange's zero-coupon yield curve"))
        sheet.header(_("Date of the curve"), "b1", "b2", "b3", "t1", *(f"g{i}" for i in range(1, count + 1)))
        self._parameters: dict[date, list[Formula]] = {}
        for curve in curves:
            sheet.row()
            sheet.put(curve.date)
            figures = (curve.b1, curve.b2, curve.b3, curve.t1, *curve.g)
            self._parameters[curve.date] = [sheet.put(figure) for figure in figures]
        sheet.row()
        step = sheet.line("w(i+1) / w(i)", g_curve.WIDTH_STEP)
        sheet.header("i", "a", "w")
        self._humps: list[tuple[Formula, Formula]] = []
        for number in range(1, count + 1):
            sheet.row()
            sheet.put(number)
            if self._humps:
                centre, width = self._humps[-1]
                self._humps.append((sheet.put(centre + width, 4), sheet.put(width * step, 4)))
            else:
                self._humps.append((sheet.put(0, 4), sheet.put(g_curve.FIRST_WIDTH, 4)))

    def rate(self, day: date, t: Formula) -> Formula:
        """Return the rate of the curve of this date at a term, as one formula."""
        b1, b2, b3, t1, *heights = self._parameters[day]
        corrections = (_correction(t, g, *hump) for g, hump in zip(heights, self._humps, strict=False))
        points = reduce(add, corrections, _main_part(t, b1, b2, b3, t1, exp(-t / t1)))
        return _annual_rate(points, self.base.rate_places)


def group_spread(book: Book, evidence: Evidence, name: str) -> SpreadCells:
    """Write the sheet of a group's spread and band, with the fund's premium added."""
    rules = evidence.rules.spreads
    position = [group.name for group in rules.groups].index(name)
    sheet = Sheet(book, _("Spreads"))
    curves = _PastCurves(book, evidence.market.past_curves, rules.over_curve) if rules.over_curve else None
    own = _median(sheet, evidence, rules.groups[position], curves)
    better = _median(sheet, evidence, rules.groups[position - 1], curves) if position else None
    for warning in spread_warnings(evidence.market, rules, name):
        sheet.row(note_text(warning))
    sheet.heading(_("This bond's spreads"))
    epsilon = sheet.line(_("Tolerance ε, bp"), rules.epsilon)
    premium = sheet.line(_("The fund's premium, bp"), evidence.facts.expert.premium)
    if better is None:
        least, most = -epsilon, 2 * own
    else:
        least, most = better - epsilon, 2 * better if position == len(rules.groups) - 1 else 2 * own - better
    return SpreadCells(
        sheet.line(_("Minimum spread, bp"), least + premium),
        sheet.line(_("Median spread, bp"), own + premium),
        sheet.line(_("Maximum spread, bp"), most + epsilon + premium),
    )


def _median(sheet: Sheet, evidence: Evidence, group: GroupRules, curves: _PastCurves | None) -> Formula:
    sheet.heading(_("Group %(group)s") % {"group": group.name})
    multiplier = sheet.line(_("Multiplier"), group.multiplier)
    if curves:
        daily = _over_curve(sheet, evidence, group, multiplier, curves)
    else:
        daily = _over_government(sheet, evidence, group, multiplier)
    unrounded = sheet.line(_("Median, bp"), rounded(median(daily), NOISE_PLACES))
    return sheet.line(_("Rounded median, bp"), rounded(unrounded, evidence.rules.spreads.places))


def _over_curve(
    sheet: Sheet, evidence: Evidence, group: GroupRules, multiplier: Formula, curves: _PastCurves
) -> list[Formula]:
    market, base = evidence.market, curves.base
    titles = (_("Yield of %(code)s, %%"), _("Duration of %(code)s, days"))
    columns = [
        (*(title % {"code": code} for title in titles), _("Term, years"), _("Curve rate, %")) for code in group.indices
    ]
    sheet.header(_("Date"), *(title for of_index in columns for title in of_index), _("Spread, bp"))
    daily = []
    for day in market.window(evidence.rules.spreads.days):
        sheet.row()
        sheet.put(day)
        excesses = []
        for code in group.indices:
            index = index_over_curve(code, day, market, base)
            index_yield, duration = sheet.put(index.index_yield, 2), sheet.put(index.duration)
            term = sheet.put(rounded(duration / YEAR, base.term_places), base.term_places)
            excesses.append(index_yield - sheet.put(curves.rate(index.curve.date, term), base.rate_places))
        daily.append(sheet.put(_mean(excesses) * POINTS * multiplier, 2))
    return daily


def _over_government(sheet: Sheet, evidence: Evidence, group: GroupRules, multiplier: Formula) -> list[Formula]:
    rules, market = evidence.rules.spreads, evidence.market
    codes = (rules.government_index, *group.indices)
    sheet.header(_("Date"), *(_("Yield of %(code)s, %%") % {"code": code} for code in codes), _("Spread, bp"))
    daily = []
    for day in market.window(rules.days):
        sheet.row()
        sheet.put(day)
        government, *corporate = (sheet.put(market.indicator(code, day), 2) for code in codes)
        daily.append(sheet.put((_mean(corporate) - government) * POINTS * multiplier, 2))
    return daily


def _mean(figures: list[Formula]) -> Formula:
    return reduce(add, figures) / len(figures) if figures[1:] else figures[0]
