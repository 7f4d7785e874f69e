"""The active-market test's sheet: each venue's trades, day by day."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from market.engine.enums import HOME_VENUE
from valuation.engine.fair_value.evidence import Evidence
from valuation.engine.fair_value.facts import Quote
from valuation.engine.fair_value.result import MarketActivity
from valuation.presentation.formulas import NOISE_PLACES, Formula, ascending, rounded, total
from valuation.presentation.sheets import Book, Sheet

_TURNOVER_PLACES = 6  # a sum this large carries binary noise sooner


@dataclass(frozen=True)
class QuoteCells:
    price: Formula
    bid: Formula
    offer: Formula


def active_markets(book: Book, evidence: Evidence) -> dict[str, QuoteCells]:
    """Write the active-market test, and return by venue the cells of those with all three prices."""
    if not evidence.result.markets:
        return {}
    sheet, found = Sheet(book, _("Active market")), {}
    for venue in evidence.result.markets:
        sheet.heading(_("Venue %(venue)s") % {"venue": venue.venue})
        _trading(sheet, evidence, venue)
        if venue.price and venue.bid and venue.offer:
            prices = {_("Price"): venue.price, _("Last bid"): venue.bid, _("Last offer"): venue.offer}
            found[venue.venue] = cells = QuoteCells(*(sheet.line(*each) for each in prices.items()))
            gap = sheet.line(_("Bid-offer spread, %"), rounded((1 - cells.bid / cells.offer) * 100, NOISE_PLACES), 4)
            most = sheet.line(_("Allowed at most"), evidence.rules.activity.spread * 100)
            condition(sheet, ascending(0, gap, most))
        else:
            sheet.row(_("The price, the last bid or the last offer is missing."))
    return found


def in_roubles(sheet: Sheet, evidence: Evidence, amount: Formula, currency: str) -> Formula:
    for rate in evidence.market.rates.path(currency, evidence.rules.max_age):
        pair = {"currency": rate.currency, "against": rate.against}
        amount *= sheet.line(_("Exchange rate of %(currency)s in %(against)s") % pair, rate.rate)
        if rate.per != 1:
            amount /= sheet.line(_("Units that the rate is for"), rate.per)
    return amount


def condition(sheet: Sheet, test: Formula) -> None:
    sheet.verdict(_("Condition met"), test, _("yes"), _("no"))


def _trading(sheet: Sheet, evidence: Evidence, venue: MarketActivity) -> None:
    rules = evidence.rules.activity
    sheet.header(_("Date"), _("Trades"), _("Turnover"))
    trades, turnovers = [], []
    for day in evidence.market.window(rules.days, venue.venue):
        quote = evidence.facts.quote(venue.venue, day) or Quote(day)
        sheet.row()
        sheet.put(day)
        trades.append(sheet.put(quote.trades or 0))
        turnovers.append(sheet.put(quote.turnover or 0, 2))
    count = sheet.line(_("Trades"), total(trades))
    condition(sheet, ascending(sheet.line(_("Needed at least"), rules.trades), count))
    if venue.turnover is not None:
        turnover = total(turnovers)
        if venue.venue != HOME_VENUE:
            turnover = in_roubles(sheet, evidence, turnover, evidence.facts.currency)
        turnover = sheet.line(_("Turnover, RUB"), rounded(turnover, _TURNOVER_PLACES), 2)
        condition(sheet, ascending(sheet.line(_("Needed at least"), rules.turnover), turnover))
