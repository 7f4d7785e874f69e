"""Starts a portfolio's books from its opening balances."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.engine.dates import Dated
from core.engine.decimals import ZERO, exact, total
from valuation.engine.nav.balances import HOLDING_ITEMS, BalanceItem, StatedBalance
from valuation.engine.nav.books import Books, Instrument
from valuation.engine.nav.claims import is_last_principal
from valuation.engine.nav.enums import Item, Measure
from valuation.engine.nav.loans import flows_of
from valuation.engine.nav.opening import Balance, Entitlement, Lot, MeasuredUnits, Opening, OpeningHolding
from valuation.engine.nav.operation_spec import Settles
from valuation.engine.nav.operation_types import OperationType, spec_of, types_where
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.stated_claims import claims_stated, further_dividends_stated

# The trades in real estate, by the line that they open.
_OF_PROPERTY = {spec_of(each).opens: each for each in types_where(lambda spec: spec.estate)}
(_INTEREST_RECEIVED,) = types_where(lambda spec: spec.settles == Settles.DEPOSIT_INTEREST)


@exact
def move_in(books: Books, balances: Sequence[StatedBalance]) -> Books:
    """Return books of later operations, opened by balances of one date. They need the terms of the securities held."""
    if not balances:
        return books
    of_security = defaultdict(list)
    for each in filter(is_of_holding, balances):
        of_security[each.security].append(each)
    operations = with_open_items(books.operations, balances)
    day = balances[0].date
    opening = Opening(
        day,
        _cash(balances),
        {code: _holding(own, books.instruments[code]) for code, own in sorted(of_security.items())},
        dict(Counter(each.estate for each in balances if each.item == BalanceItem.PROPERTY)),
        frozenset(each.id for each in operations if each.date <= day or each.is_paid(day)),
        dividends=tuple(
            each
            for code, own in sorted(of_security.items())
            for each in further_dividends_stated(own, books.instruments[code], _held(own))
        ),
        entitlements=tuple(
            each for code, own in sorted(of_security.items()) for each in _entitlements(own, books.instruments[code])
        ),
    )
    return replace(books, opening=opening, operations=operations)


def carry_on(books: Books, balances: Sequence[StatedBalance]) -> Books:
    """Return books that were closed since moving in, with the loans, claims and debts of the balances still open."""
    own = {each.id for each in books.operations} | books.opening.open
    return replace(books, operations=tuple(x for x in with_open_items(books.operations, balances) if x.id in own))


def is_of_holding(balance: StatedBalance) -> bool:
    """Say whether a balance is a security, or money owed or received under one."""
    return bool(balance.security) and balance.item in HOLDING_ITEMS


def with_open_items(later: Sequence[Operation], balances: Sequence[StatedBalance]) -> tuple[Operation, ...]:
    """Return later operations together with those that the balances stand for, in date order.

    A prepayment or an advance gives way to the operation with its reference, once that is entered.
    """
    entered = {each.id for each in later}
    items = (each for each in open_items(balances) if each.id not in entered)
    return tuple(sorted([*items, *later], key=lambda operation: (operation.date, operation.id)))


@exact
def open_items(balances: Sequence[StatedBalance]) -> list[Operation]:
    """Return the loans, claims and debts among some balances, as the operations that they stand for."""
    items = [_operation(each, each.spec.operation) for each in balances if each.spec.operation]
    deposits = [each for each in items if each.spec.opens == Item.DEPOSIT]
    return [*items, *(receipt for each in deposits for receipt in _interest_received(each, balances))]


def scheduled_interest(deposit: Operation, day: date) -> Decimal:
    """Return the interest that fell due on a deposit through a day, other than with its repayment."""
    return total(each.coupon for each in flows_of(deposit)[:-1] if each.date <= min(day, deposit.paid or day))


def _operation(balance: StatedBalance, kind: OperationType) -> Operation:
    is_ahead = balance.spec.is_paid_ahead
    return Operation(
        balance.id,
        date.max if is_ahead else balance.assigned or balance.opened or balance.date,
        _OF_PROPERTY.get(spec_of(kind).opens, kind) if balance.estate else kind,
        balance.amount,
        balance.currency,
        security=balance.security,
        quantity=balance.quantity or ZERO,
        counterparty=balance.counterparty,
        due=balance.due,
        paid=balance.date if is_ahead else balance.paid,
        rate=balance.rate,
        account=balance.account,
        measure=balance.measure,
        interest_months=balance.interest_months,
        principal=balance.principal,
        opened=balance.opened if balance.assigned else None,
        returned=balance.returned,
        subordinated=balance.subordinated,
        estate=balance.estate,
        interest_places=balance.interest_places,
    )


def _interest_received(deposit: Operation, balances: Sequence[StatedBalance]) -> Iterator[Operation]:
    """Yield one receipt of all the interest that was scheduled before the opening and is not listed as unpaid."""
    day, own = balances[0].date, [each for each in balances if each.deposit == deposit.id]
    listed = total(each.amount if each.item == BalanceItem.DEPOSIT_INTEREST else -each.amount for each in own)
    if (received := scheduled_interest(deposit, day) - listed) > 0:
        yield Operation(f"{deposit.id}:{day}", day, _INTEREST_RECEIVED, received, deposit.currency, deposit=deposit.id)


def _cash(balances: Sequence[StatedBalance]) -> tuple[Balance, ...]:
    sums = defaultdict[tuple[str, str], Decimal](Decimal)
    for each in balances:
        if each.item == BalanceItem.CASH:
            sums[each.account, each.currency] += each.amount
    return tuple(Balance(*key, amount) for key, amount in sorted(sums.items()) if amount)


def _holding(balances: Sequence[StatedBalance], instrument: Instrument) -> OpeningHolding:
    stocks = tuple(_stocks([each for each in balances if each.item == BalanceItem.SECURITY], instrument))
    claims = tuple(claims_stated(balances, instrument, _held(balances)))
    if not stocks:  # a matured bond may be listed as its principal alone, and can still be sold
        last = (claim for claim in claims if is_last_principal(claim, instrument.bond))
        stocks = tuple(MeasuredUnits(Measure.FAIR_VALUE, claim.quantity) for claim in last)[:1]
    early = sorted(
        (each.opened or each.date, each.amount) for each in balances if each.item == BalanceItem.EARLY_INCOME
    )
    return OpeningHolding(stocks, claims, tuple(Dated(*each) for each in early))


def _entitlements(balances: Sequence[StatedBalance], instrument: Instrument) -> list[Entitlement]:
    """Return the entitlements that are stated, and those that follow from lots bought after a record date."""
    day, entitled = balances[0].date, {}
    for payment in instrument.record_dates:
        earlier = [each for each in balances if (each.opened or date.min) <= payment.value]
        if payment.value <= day < payment.date and _held(earlier) != _held(balances):
            entitled[payment.date] = _held(earlier)
    entitled |= {each.due or day: each.quantity or ZERO for each in balances if each.item == BalanceItem.ENTITLEMENT}
    return [Entitlement(instrument.code, due, quantity) for due, quantity in entitled.items()]


def _stocks(rows: Sequence[StatedBalance], instrument: Instrument) -> Iterator[MeasuredUnits]:
    lots = defaultdict(list)
    for each in sorted(rows, key=lambda row: row.opened or row.date):
        quantity, cost = each.quantity or ZERO, each.amount if each.currency == instrument.currency else None
        measure = Measure.COST if instrument.at_cost else each.measure or Measure.FAIR_VALUE
        lots[measure].append(Lot(each.opened or each.date, quantity, each.bought or quantity, cost))
    for measure in filter(lots.__contains__, Measure):
        kept = () if measure == Measure.FAIR_VALUE else tuple(lots[measure])
        yield MeasuredUnits(measure, total(lot.quantity for lot in lots[measure]), kept)


def _held(balances: Sequence[StatedBalance]) -> Decimal:
    return total(each.quantity or ZERO for each in balances if each.item == BalanceItem.SECURITY)
