"""Coupons, principal and dividends, which fall due by themselves, and the money that settles them."""

import datetime
from collections.abc import Iterable, Iterator
from decimal import Decimal

from core.engine.dates import Dated
from core.engine.decimals import ZERO, exact, rounded
from core.engine.notes import CannotCalculate
from market.engine.bonds import KOPECKS, Bond, FlawKind, Payment, guard_arithmetic
from market.engine.calendar import ONE_DAY, Calendar
from valuation.engine.impairment import Cause, ImpairmentPeriod
from valuation.engine.nav.dividend_claims import settle_share
from valuation.engine.nav.enums import Item
from valuation.engine.nav.opening import Claim, DividendClaim
from valuation.engine.nav.operation_spec import (
    Direction,
)
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.positions import Position
from valuation.engine.nav.redemptions import arises_on, redemption_claims
from valuation.engine.nav.settlement import SMALLEST_COIN, Money, paid_in, settle
from valuation.engine.rules import Rules


@exact
def claims_of(position: Position) -> tuple[list[Claim], Money]:
    """Return a position's claims since or unsettled at the opening, oldest first, and the money that none took.

    A share's further dividends are not among them: see `further_claims_of`.
    """
    instrument = position.instrument
    if instrument.bond is None:
        settled = settle_share(position, _owed(position))
        return settled.claims, settled.surplus
    own, claims = instrument.currency, _owed(position)
    money = [*position.brought.advances, *(Dated(each.date, paid_in(each, own, own)) for each in position.receipts)]
    for trade in position.trades:
        if is_after_maturity(trade, instrument.bond):
            earlier = [each for each in money if each.date <= trade.date]
            claims, surplus = _settle_bond(claims, earlier, position)
            money = [*surplus, *(each for each in money if each.date > trade.date)]
            claims = _passed_on(claims, trade, instrument.bond)
    return _settle_bond(claims, money, position)


def _settle_bond(claims: list[Claim], money: Money, position: Position) -> tuple[list[Claim], Money]:
    """Settle a bond's claims. Money that paid a redemption ahead of its date stays with it when another falls due."""
    if all(claim.item != Item.REDEMPTION for claim in claims):
        return settle(claims, money, edition=position.edition)
    claims, waiting = list(claims), list(money)
    arises = [arises_on(claim, position) if claim.item == Item.REDEMPTION else claim.due for claim in claims]
    for day in sorted({*arises, *(each.date for each in money)}):
        places = [place for place, first in enumerate(arises) if first <= day]
        come = [each for each in waiting if each.date <= day]
        settled, surplus = settle([claims[place] for place in places], come, edition=position.edition)
        waiting = [*surplus, *(each for each in waiting if each.date > day)]
        for place, claim in zip(places, settled, strict=True):
            claims[place] = claim
    return claims, waiting


@exact
def further_claims_of(position: Position) -> list[DividendClaim]:
    """Return the claims for a share's further dividends, since or unsettled at the opening."""
    return settle_share(position, _owed(position)).further if _has_further(position) else []


@exact
def unmatched_of(position: Position) -> tuple[str, ...]:
    """Return the references of receipts in another currency than was owed, which do not say what they settle."""
    if not _has_further(position):
        return position.unmatched
    return (*position.brought.unmatched, *settle_share(position, _owed(position)).unmatched)


def _has_further(position: Position) -> bool:
    return position.instrument.bond is None and bool(
        position.instrument.further_dividends or position.brought_dividends
    )


def _owed(position: Position) -> list[Claim]:
    bond = position.instrument.bond
    arisen = _with_missing(bond, position) if bond else _of_share(position)
    # Nobody can pay less than a coin, and so that must never become overdue.
    payable = (
        claim for claim in (*arisen, *redemption_claims(position)) if claim.stop or claim.unpaid >= SMALLEST_COIN
    )
    owed = [*position.brought.claims, *payable]
    if any(claim.item == Item.REDEMPTION for claim in owed):
        owed.sort(key=lambda claim: (claim.due, claim.item == Item.REDEMPTION))
    return owed


def recognised_claims(claims: Iterable[Claim], position: Position) -> Iterator[Claim]:
    """Yield the claims that are assets on the day. A dividend ahead of its record date is on what is held now."""
    unsettled = (claim for claim in claims if not claim.settled)
    yield from (claim for claim in unsettled if claim.due <= position.day or claim.item == Item.REDEMPTION)
    ahead = {each.record for each in position.instrument.recognitions if each.date <= position.day < each.record}
    for dividend in position.instrument.dividends:
        if dividend.date in ahead and (quantity := position.quantity(position.day)) > 0:
            yield Claim(Item.DIVIDEND, dividend.date, quantity, dividend.value)


def is_last_principal(claim: Claim, bond: Bond | None) -> bool:
    return claim.item == Item.PRINCIPAL and bond is not None and claim.due == bond.maturity


def is_after_maturity(operation: Operation, bond: Bond | None) -> bool:
    return bond is not None and bond.maturity is not None and operation.date > bond.maturity


def may_be_overdue(claim: Claim, day: datetime.date, rules: Rules) -> bool:
    """Say whether a claim would have outrun its grace by a day, were every day a working one."""
    return not claim.stop and (_last_unpaid(claim, day) - claim.due).days > claim.grace(rules)


def overdue_periods(
    claims: Iterable[Claim], day: datetime.date, rules: Rules, calendar: Calendar
) -> Iterator[ImpairmentPeriod]:
    """Yield each late claim's period of impairment: from the working day after its grace, until it is paid [7]."""
    for claim in claims:
        if may_be_overdue(claim, day, rules):
            first = calendar.add_working_days(claim.due, claim.grace(rules) + 1)
            if first <= _last_unpaid(claim, day):
                yield ImpairmentPeriod(Cause.OVERDUE, first, claim.settled)


def days_left(due: datetime.date, grace: int, day: datetime.date, calendar: Calendar) -> int:
    """Return how many more working days of grace a claim has. Below zero, it is overdue."""
    left = grace
    while due < day and left >= 0:
        due += ONE_DAY
        left -= calendar.is_working(due)
    return left


def _passed_on(claims: list[Claim], trade: Operation, bond: Bond) -> list[Claim]:
    """Return the claims after a trade in a matured bond, whose unpaid principal passes with the title.

    Coupons stay with whoever earned them.
    """
    owed = next((claim for claim in claims if is_last_principal(claim, bond) and not claim.settled), None)
    if owed is None:
        last = next(payment for payment in reversed(bond.payments) if payment.date == bond.maturity)
        bought = _claim(Item.PRINCIPAL, bond, last, trade.quantity) if trade.spec.securities == Direction.IN else None
        return [*claims, bought] if bought else claims
    quantity = owed.quantity + trade.spec.securities * trade.quantity
    if quantity <= 0:
        return [claim for claim in claims if claim is not owed]
    kept = owed._replace(quantity=quantity, received=rounded(owed.received * quantity / owed.quantity, KOPECKS))
    return [kept if claim is owed else claim for claim in claims]


def _last_unpaid(claim: Claim, day: datetime.date) -> datetime.date:
    return claim.settled - ONE_DAY if claim.settled else day


def _with_missing(bond: Bond, position: Position) -> Iterable[Claim]:
    """Return the bond's claims, and one of unknown size for each holding of it during a gap in its coupons."""
    if not bond.flaws:
        return _of_bond(bond, position)
    missing = []
    for flaw in (each for each in bond.flaws if each.kind == FlawKind.GAP):
        bought = {each.date for each in position.trades if position.quantity(each.date - ONE_DAY) <= 0}
        for eve in sorted({flaw.after, *(day for day in bought if flaw.after < day < flaw.through)}):
            due = eve + ONE_DAY if eve == flaw.after else eve
            if position.opened < due <= position.day and (quantity := position.quantity(eve)) > 0:
                missing.append(Claim(Item.COUPON, due, quantity, ZERO, flaw.note))
    return sorted([*_of_bond(bond, position), *missing], key=lambda claim: claim.due)


def _of_bond(bond: Bond, position: Position) -> Iterator[Claim]:
    for payment in bond.payments:
        if position.opened < payment.date <= position.day:
            quantity = position.entitled(payment.date)
            for item in (Item.COUPON, Item.PRINCIPAL) if quantity > 0 else ():
                if claim := _claim(item, bond, payment, quantity):
                    yield claim


def _claim(item: Item, bond: Bond, payment: Payment, quantity: Decimal) -> Claim | None:
    try:
        with guard_arithmetic(bond.code):
            per_unit = bond.coupon(payment) if item == Item.COUPON else bond.principal(payment)
        if per_unit and item == Item.PRINCIPAL:
            bond.require_principal()
        elif per_unit:
            bond.require_coupons(payment.start or payment.date - ONE_DAY, payment.date)
    except CannotCalculate as stop:
        return Claim(item, payment.date, quantity, ZERO, stop.note)
    return Claim(item, payment.date, quantity, per_unit) if per_unit else None


def _of_share(position: Position) -> Iterator[Claim]:
    for dividend in position.instrument.dividends:
        if position.opened < dividend.date <= position.day and (quantity := position.quantity(dividend.date)) > 0:
            yield Claim(Item.DIVIDEND, position.instrument.due_date(dividend.date), quantity, dividend.value)
