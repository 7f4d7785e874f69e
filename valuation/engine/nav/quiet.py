"""Strikes a NAV without following up the holdings to which nothing has happened since the opening, as most are.

Each gives one line and no claim. `strike` is the reference, and is what recalculates evidence.
"""

from collections.abc import Collection, Container, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.engine.decimals import exact, rounded
from market.engine.enums import ROUBLE
from valuation.engine.fair_value.market_day import Day
from valuation.engine.nav.books import Books, Instrument
from valuation.engine.nav.enums import Item, Measure
from valuation.engine.nav.positions import round_quantity
from valuation.engine.nav.securities import holding_key, price_of
from valuation.engine.nav.statement import Statement, StatementLine
from valuation.engine.nav.strike import RATE_PLACES, in_roubles, statement_of, strike

# The quantity of each quiet holding, by the security's code.
Quiet = Mapping[str, Decimal]

_AT_PAR = rounded(Decimal(1), RATE_PLACES)


def uneventful(instruments: Iterable[Instrument], opened: date, day: date) -> set[str]:
    """Return the codes of the instruments that pay nothing and stay as they are after an opening through a day."""
    return {each.code for each in instruments if not _has_events(each, opened, day)}


def quiet_holdings(books: Books, calm: Container[str]) -> Quiet:
    """Return the holdings at fair value that are neither dealt in nor owed anything, among `uneventful` instruments."""
    stirred = {each.security for each in books.operations} | {each.security for each in books.opening.dividends}
    found = {}
    for code, holding in books.opening.holdings.items():
        is_unsettled = holding.claims or holding.advances or holding.unmatched
        if code in calm and len(holding.stocks) == 1 and not (is_unsettled or holding.dormant or code in stirred):
            measure, units, _lots = holding.stocks[0]
            if measure == Measure.FAIR_VALUE and (quantity := round_quantity(units)) > 0:
                found[code] = quantity
    return found


def without_holdings(books: Books, codes: Collection[str]) -> Books:
    holdings = {code: each for code, each in books.opening.holdings.items() if code not in codes}
    return replace(books, opening=replace(books.opening, holdings=holdings))


@exact
def strike_with_quiet(books: Books, quiet: Quiet, day: Day) -> Statement:
    """Return the statement that `strike` would, given the books' `quiet_holdings`."""
    rest = strike(without_holdings(books, quiet), day)
    return statement_of([*rest.lines, *_lines(books, quiet, day)], rest.problems, day)


def _has_events(instrument: Instrument, opened: date, day: date) -> bool:
    if instrument.conversions:
        return True
    if bond := instrument.bond:
        pays = any(opened < each.date <= day for each in bond.payments)
        if pays or bond.flaws or (bond.maturity or date.max) <= day:
            return True
    return (
        any(each.date > opened for each in instrument.splits)
        or any(each.date > opened for each in instrument.dividends)
        or any(each.record > opened for each in instrument.further_dividends)
    )


def _lines(books: Books, quiet: Quiet, day: Day) -> Iterator[StatementLine]:
    measure, places = Measure.FAIR_VALUE, day.rules.line_places
    for code, quantity in quiet.items():
        instrument, price = books.instruments[code], price_of(code, books)
        issuer = books.party(instrument.issuer)
        if issuer.liquidated:
            continue
        amount = None if price.value is None else quantity * price.value
        value = rounded(amount, places) if amount and instrument.currency == ROUBLE else None
        line = StatementLine(
            holding_key(code, measure),
            Item.CERTIFICATE if instrument.is_certificate else Item.SECURITY,
            instrument.currency,
            amount,
            rate=None if value is None else _AT_PAR,
            value=value,
            stop=price.stop,
            security=code,
            party=instrument.issuer,
            quantity=quantity,
            price=price.value,
            accrued=price.accrued,
            type=price.type,
            measure=measure,
            impaired=issuer.impaired,
        )
        yield in_roubles(line, day) if value is None else line
