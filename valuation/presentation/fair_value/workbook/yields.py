"""The sheet of a bond's yield and duration."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from valuation.engine.fair_value.discounting import YEAR
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.yields import YIELD_PLACES, YieldSolution
from valuation.presentation.fair_value.workbook.flows import FlowCells, FlowTable
from valuation.presentation.fair_value.yields import yield_working
from valuation.presentation.formulas import NOISE_PLACES, Formula, rounded, total, xirr
from valuation.presentation.sheets import Book, Sheet

# In percent. Beyond these, spreadsheets' own search for a rate is not to be trusted.
_LOWEST, _HIGHEST = -90, 10_000


def yield_and_duration(
    book: Book, summary: Sheet, evidence: Evidence, value: Formula, flows: Sequence[FlowCells]
) -> None:
    """Write a bond's yield and duration at `value`. `flows` are the bond model's, if the ladder needed it."""
    if (working := yield_working(evidence)) is None:
        return
    summary.heading(_("Yield and duration"))
    solution, projection, bond = working.found.solution, working.found.projection, evidence.facts.bond
    if not (solution and projection and bond):
        summary.row(working.why_none)
        return
    if _LOWEST < solution.percent < _HIGHEST:
        sheet = Sheet(book, _("Yield and duration"))
        flows = flows or FlowTable(sheet, evidence, bond, projection).flows
        for assumption in working.assumptions:
            sheet.row(assumption)
        rate = _rate(sheet, evidence, value, flows, solution)
        percent, days = _to_places(rate, YIELD_PLACES), _to_places(_duration(sheet, value, flows, rate), 0)
        summary.line(_("Yield, %"), percent, YIELD_PLACES)
        summary.line(_("Duration, days"), days, 0)
    else:
        summary.row(_("A spreadsheet cannot find a yield so far from zero. These figures are Fairfloat's."))
        summary.line(_("Yield, %"), solution.rounded_percent, YIELD_PLACES)
        summary.line(_("Duration, days"), solution.whole_days, 0)


def _rate(
    sheet: Sheet, evidence: Evidence, value: Formula, flows: Sequence[FlowCells], solution: YieldSolution
) -> Formula:
    sheet.heading(_("Yield at the fair value"))
    sheet.header(_("Date"), _("Flow"))
    dates, amounts = [], []
    for dated, amount in [(evidence.market.date, -value), *((flow.date, flow.amount) for flow in flows)]:
        sheet.row()
        dates.append(sheet.put(dated))
        amounts.append(sheet.put(amount, 4))
    return sheet.line(_("Yield, %"), 100 * xirr(amounts, dates, solution.percent / 100), 6)


def _duration(sheet: Sheet, value: Formula, flows: Sequence[FlowCells], rate: Formula) -> Formula:
    sheet.heading(_("Duration at that yield"))
    sheet.header(_("Date"), _("Days from the valuation date"), _("Present value"), _("Share of value × days"))
    values, weighted = [], []
    for flow in flows:
        sheet.row()
        sheet.put(flow.date)
        days = sheet.put(flow.days)
        values.append(sheet.put(flow.amount / (1 + rate / 100) ** (days / YEAR), 6))
        weighted.append(sheet.put(values[-1] / value * days, 6))
    sheet.line(_("Present value of all flows"), total(values), 6)
    return sheet.line(_("Duration, days"), total(weighted), 6)


def _to_places(figure: Formula, places: int) -> Formula:
    return rounded(rounded(figure, NOISE_PLACES), places)
