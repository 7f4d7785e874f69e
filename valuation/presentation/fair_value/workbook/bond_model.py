"""The bond model's sheet: the model price [4] and the band of the adequacy test [3]."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from valuation.engine.fair_value.discounting import YEAR
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.spreads import POINTS
from valuation.presentation.fair_value.workbook import rates
from valuation.presentation.fair_value.workbook.flows import FlowCells, FlowTable
from valuation.presentation.formulas import Formula, rounded, total
from valuation.presentation.sheets import Book, Sheet


@dataclass(frozen=True)
class ModelCells:
    """The cells of as much of the bond model as the ladder needed."""

    price: Formula | None = None
    band: tuple[Formula, Formula] | None = None
    flows: tuple[FlowCells, ...] = ()


def bond_model(book: Book, evidence: Evidence) -> ModelCells:
    """Write the bond model's sheet, if the ladder needed it."""
    result, bond, curve = evidence.result, evidence.facts.bond, evidence.market.curve
    if not (result.workings and bond and curve):
        return ModelCells()
    sheet, workings = Sheet(book, _("Bond model")), result.workings
    schedule = FlowTable(sheet, evidence, bond, workings.projection)
    digits = evidence.rules.curve_places
    curve_rate = sheet.line(_("Curve rate, %"), rates.curve_rate(book, curve, schedule.term, digits), digits)

    def price_at(title: str, spread: Formula | Decimal) -> Formula:
        sheet.heading(title)
        rate = sheet.line(_("Discount rate, %"), curve_rate + sheet.line(_("Spread, bp"), spread) / POINTS)
        return _discounted(sheet, schedule, rate, evidence.rules.price_places)

    takes_median = any(note.code.startswith("group_spread") for step in result.steps for note in step.notes)
    group = price = band = None
    if result.grouping and (takes_median or workings.band):
        group = rates.group_spread(book, evidence, result.grouping.group)
    if workings.spread is not None:
        price = price_at(_("Model price"), group.median if group and takes_median else workings.spread)
    if group and workings.band:
        band = price_at(_("Bottom of the band"), group.maximum), price_at(_("Top of the band"), group.minimum)
    return ModelCells(price, band, tuple(schedule.flows))


def _discounted(sheet: Sheet, schedule: FlowTable, rate: Formula, places: int) -> Formula:
    sheet.header(_("Date"), _("Flow"), _("Discount factor"), _("Present value"))
    values = []
    for flow in schedule.flows:
        sheet.row()
        sheet.put(flow.date)
        amount, factor = sheet.put(flow.amount, 2), sheet.put(1 / (1 + rate / 100) ** (flow.days / YEAR), 8)
        values.append(sheet.put(amount * factor, 6))
    return sheet.line(_("Price with accrued interest"), rounded(total(values), places), places)
