"""Each rung's price as a formula."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.notes import Note
from market.engine.bonds import KOPECKS
from market.engine.splits import split_ratio
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.forecasts import Forecaster
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import LadderStep, ObservedPrice
from valuation.presentation.fair_value.workbook.accrual import accrual
from valuation.presentation.fair_value.workbook.bond_model import bond_model
from valuation.presentation.fair_value.workbook.markets import active_markets, condition, in_roubles
from valuation.presentation.formulas import NOISE_PLACES, Formula, ascending, rounded
from valuation.presentation.sheets import Book, Sheet


class PriceFormulas:
    """The writer of each rung's price on the first sheet. It adds the sheets that it refers to."""

    def __init__(self, book: Book, sheet: Sheet, evidence: Evidence) -> None:
        self._sheet, self._evidence = sheet, evidence
        self._facts, self._rules, self._today = evidence.facts, evidence.rules, evidence.market.date
        self._quotes = active_markets(book, evidence)
        self._model = bond_model(book, evidence)
        self.flows = self._model.flows

    def of(self, step: LadderStep) -> Formula:
        """Write the price of a rung that gave one, or whose price failed the adequacy test."""
        if step.observed:
            return self._observed(step.observed, step.notes[0].code)
        if self._model.price and any(note.code == "model_price" for note in step.notes):
            return self._sheet.line(_("Model price"), self._model.price)
        note = step.notes[-1]
        writers: dict[str, Callable[[Note], Formula]] = {
            **dict.fromkeys(("bankrupt", "written_off"), self._nothing),
            **dict.fromkeys(("appraised", "judged", "placement_cost", "conversion_cost"), self._stated),
            **dict.fromkeys(("from_additional_issue", "from_receipt", "from_conversion"), self._borrowed),
            "unpaid_principal": self._unpaid,
            "adjusted_price": self._adjusted,
        }
        return writers[note.code](note)

    def _observed(self, observed: ObservedPrice, reason: str) -> Formula:
        sheet, price = self._sheet, self._quoted(observed, reason)
        if observed.face is None or observed.accrued is None:
            return self._restated(price, observed.date)
        face = sheet.line(_("Face value"), observed.face, KOPECKS)
        dirty = price * face / 100 + self._accrued(observed.source, observed.accrued, face)
        if reason == "above_offer" and self._facts.bond and self._facts.bond.amortises(observed.date, self._today):
            dirty = rounded(dirty, self._rules.price_places)
        value = sheet.line(_("Price with accrued interest"), dirty)
        if observed.adequate is not None and self._model.band:
            low, high = map(sheet.line, (_("Bottom of the band"), _("Top of the band")), self._model.band)
            condition(sheet, ascending(low, rounded(value, NOISE_PLACES), high))
        return value

    def _accrued(self, venue: str, amount: Decimal, face: Formula) -> Formula:
        sheet, bond = self._sheet, self._facts.bond
        if bond is None or self._facts.published_accrued(venue, self._today) is not None:
            return sheet.line(_("Accrued interest, as the exchange published it"), amount)
        forecaster = Forecaster(bond, self._facts, Day(self._evidence.market, self._rules))
        on_face = accrual(sheet, forecaster, self._today, sheet.line(_("Valuation date"), self._today))
        return sheet.line(_("Accrued interest"), on_face(face) if on_face else amount, self._rules.flow_places)

    def _quoted(self, observed: ObservedPrice, reason: str) -> Formula:
        label = _("Price, percent of face") if self._facts.is_bond else _("Price")
        if quote := self._quotes.get(observed.source):
            taken = {"within_quotes": quote.price, "below_bid": quote.bid, "above_offer": (quote.bid + quote.offer) / 2}
            return self._sheet.line(label, taken.get(reason, observed.price))
        return self._sheet.line(label, observed.price)

    def _restated(self, price: Formula, stated_on: date) -> Formula:
        ratio = split_ratio(self._facts.splits, stated_on, self._today)
        return price if ratio == 1 else price / self._sheet.line(_("New shares per old, after a split"), ratio)

    def _nothing(self, note: Note) -> Formula:
        return self._sheet.line(_("Price"), 0)

    def _stated(self, note: Note) -> Formula:
        (price,) = note.figures.values()
        return self._restated(self._sheet.line(_("Price"), price), note.dates["date"])

    def _unpaid(self, note: Note) -> Formula:
        principal = self._sheet.line(_("Last principal payment"), note.figures["principal"])
        return principal - self._sheet.line(_("Of which received"), note.figures["received"])

    def _adjusted(self, note: Note) -> Formula:
        line = self._sheet.line
        price = line(_("Last price"), note.figures["price"])
        old = line(_("%(code)s on the day of that price") % note.names, note.figures["old"])
        new = line(_("%(code)s on the valuation date") % note.names, note.figures["new"])
        return rounded(price * new / old, self._rules.adjusted_places)

    def _borrowed(self, note: Note) -> Formula:
        sheet, own = self._sheet, self._facts.currency
        price = sheet.line(_("Fair value of %(source)s") % note.names, note.figures["price"])
        value = price * sheet.line(_("Units of the source per unit of this security"), note.figures["units"])
        sources = {each.source.code: each.source.currency for each in self._facts.substitutes if each.source}
        if (theirs := sources[note.names["source"]]) == own:
            return value
        roubles = in_roubles(sheet, self._evidence, value, theirs)
        return roubles / in_roubles(sheet, self._evidence, Formula.of(1), own)
