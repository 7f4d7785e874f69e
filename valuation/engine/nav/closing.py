"""Closes a portfolio's books, so that later days need not go through its whole history."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from core.engine.decimals import exact
from market.engine.bonds import Bond
from market.engine.schedule_checks import with_flaws_from
from valuation.engine.nav.amortised_cost import is_known
from valuation.engine.nav.books import Books, Instrument
from valuation.engine.nav.cash import balances_of
from valuation.engine.nav.claims import claims_of, further_claims_of, is_last_principal, may_be_overdue, unmatched_of
from valuation.engine.nav.enums import Measure
from valuation.engine.nav.loans import interest_by_deposit, is_over
from valuation.engine.nav.opening import Entitlement, Opening, OpeningHolding
from valuation.engine.nav.operation_spec import (
    Settles,
)
from valuation.engine.nav.positions import Position, converted_dealings, positions_of
from valuation.engine.nav.real_estate import estates_of
from valuation.engine.rules import Rules

# Raise it with any change to what `close_books` gives, or to its fingerprint. Openings are then worked out again.
REVISION = 8


@exact
def close_books(books: Books, day: date, rules: Rules) -> Books:
    """Return the same books, opening at the end of a day. Any later day's statement is the same from either."""
    holdings, positions = {**books.opening.holdings}, positions_of(books, day)
    holdings |= {each.instrument.code: _carried(each, rules) for each in positions}
    opening = Opening(
        day,
        balances_of(books, day),
        {code: holding for code, holding in holdings.items() if holding != OpeningHolding(dormant=True)},
        estates_of(books, day),
        frozenset(_still_open(books, day)),
        dividends=tuple(
            each for position in positions for each in further_claims_of(position) if not each.claim.settled
        ),
        entitlements=tuple(each for position in positions for each in _entitlements(position)),
    )
    operations = tuple(each for each in books.operations if each.date > day or each.id in opening.open)
    return replace(books, opening=opening, operations=operations)


def narrow_books(books: Books, day: date, shared: dict[str, Instrument] | None = None) -> Books:
    """Return the books with only the holdings, instruments and schedule rows that a day's statement reads.

    Books with the same instruments and opening date may pass one `shared` dictionary, and then cut each schedule once.
    """
    opening, dealings = books.opening, converted_dealings(books, day)
    holdings = {code: each for code, each in opening.holdings.items() if code in dealings}
    instruments, shared = {}, {} if shared is None else shared
    for code, since in dealings.items():
        stocks, claims = holdings[code][:2] if code in holdings else ((), ())
        bought = [lot.date for each in stocks for lot in each.lots if each.measure == Measure.AMORTISED_COST]
        if since:
            bought += [each.date for each in since if each.measure == Measure.AMORTISED_COST]
        if bought or claims:
            first, owed = min(bought, default=None), {claim.due for claim in claims}
            instruments[code] = _terms_needed(books.instruments[code], opening.date, day, first, owed)
            continue
        if code not in shared:
            shared[code] = _terms_needed(books.instruments[code], opening.date, day, None, set())
        instruments[code] = shared[code]
    for code, each in holdings.items():
        if each.late or each.redeemed:
            holdings[code] = each._replace(late=(), redeemed=None)
    return replace(books, opening=replace(opening, holdings=holdings), instruments=instruments)


def _carried(position: Position, rules: Rules) -> OpeningHolding:
    bond, brought, stocks = position.instrument.bond, position.brought, position.stocks()
    claims, surplus = claims_of(position)
    further = [each.claim for each in further_claims_of(position)]
    settled = [claim for claim in (*claims, *further) if claim.settled]
    holding = OpeningHolding(
        stocks,
        claims=tuple(claim for claim in claims if not claim.settled),
        advances=tuple(surplus) if bond else (),
        unmatched=unmatched_of(position),
        late=(*brought.late, *(claim for claim in settled if may_be_overdue(claim, position.day, rules))),
        redeemed=next((claim for claim in settled[::-1] if is_last_principal(claim, bond)), brought.redeemed),
    )
    has_ended = bond is not None and bond.maturity is not None and bond.payments[-1].date <= position.day
    is_spent = all(has_ended and stock.quantity > 0 for stock in stocks)
    is_owed = any(not claim.settled for claim in (*claims, *further)) or any(_entitlements(position))
    return holding._replace(dormant=is_spent and not (is_owed or holding.advances or holding.unmatched))


def _entitlements(position: Position) -> Iterator[Entitlement]:
    """Yield the payments that are yet to fall due on another quantity than is held."""
    for payment, record in ((each.date, each.value) for each in position.instrument.record_dates):
        if record <= position.day < payment and position.entitled(payment) != position.quantity(position.day):
            yield Entitlement(position.instrument.code, payment, position.entitled(payment))


def _still_open(books: Books, day: date) -> Iterator[str]:
    interest, over = interest_by_deposit(books.operations, day), set()
    for each in books.operations:
        if each.spec.is_on_credit and (each.date <= day) != each.is_paid(day):
            yield each.id
        elif each.spec.is_loan and each.date <= day:
            if is_over(each, interest.get(each.id, ()), day, books.edition):
                over.add(each.id)
            else:
                yield each.id
    for each in books.operations:
        if each.spec.settles == Settles.DEPOSIT_INTEREST and each.date <= day and each.deposit not in over:
            yield each.id


def _terms_needed(
    instrument: Instrument, opened: date, day: date, amortised_from: date | None, owed: set[date]
) -> Instrument:
    """Return an instrument with only the coupons and dividends that a day's statement reads.

    Amortised cost discounts every coupon since a lot was bought. Otherwise none after the one accruing matters.
    A payment still `owed` at the opening keeps its record date, which its line names.
    """
    start, end = (min(opened, amortised_from), date.max) if amortised_from else (opened, day)
    bond = instrument.bond
    if not (bond or instrument.dividends or instrument.further_dividends or instrument.record_dates):
        return instrument
    if bond:
        bond = _with_coupons(with_flaws_from(bond, amortised_from) if amortised_from else bond, start, end, day)
    return replace(
        instrument,
        bond=bond,
        dividends=tuple(each for each in instrument.dividends if each.date > opened),
        further_dividends=tuple(each for each in instrument.further_dividends if each.record > opened),
        record_dates=tuple(each for each in instrument.record_dates if each.date > start or each.date in owed),
    )


def _with_coupons(bond: Bond, start: date, end: date, day: date) -> Bond:
    """Return a bond with its schedule cut to a period.

    Principal and the last row set the face and the maturity. The last known coupon stands for unannounced ones.
    """
    known = (each.date for each in reversed(bond.payments) if each.date <= start and is_known(each, day))
    first = next(known, start)
    payments = [
        each
        for each in bond.payments[:-1]
        if each.principal or (first <= each.date and (each.start or each.date) <= end)
    ]
    flaws = tuple(flaw for flaw in bond.flaws if end == date.max or flaw.touches(min(first, start), end))
    return replace(bond, payments=(*payments, *bond.payments[-1:]), offers=(), flaws=flaws)
