"""Reads the coupons, principal and dividends among opening balances as claims on their issuers.

The stated sum is what is owed. The security's terms say only on how many units it arose, and so what part was paid.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import count

from core.engine.decimals import ZERO, total
from core.engine.notes import CannotCalculate
from market.engine.bonds import Bond, guard_arithmetic
from valuation.engine.nav.balances import StatedBalance
from valuation.engine.nav.books import Instrument
from valuation.engine.nav.dividends import Dividend
from valuation.engine.nav.enums import Item
from valuation.engine.nav.opening import Claim, DividendClaim
from valuation.engine.nav.settlement import SHORTFALL

# A sum that is stated in whole kopecks is this near to the claim that it was rounded from.
_HALF_A_COIN = Decimal("0.005")


def claims_stated(balances: Sequence[StatedBalance], instrument: Instrument, held: Decimal) -> list[Claim]:
    """Return the claims among one security's balances, oldest first, but for a share's further dividends."""
    rows = defaultdict(list)
    for each in balances:
        if each.spec.claim and not (each.spec.claim == Item.DIVIDEND and _further(each, instrument, held)):
            rows[each.spec.claim, each.due or each.date].append(each)
    claims, bond = [], instrument.bond
    for (item, due), own in rows.items():
        if item == Item.REDEMPTION:
            claims.append(_claim(_joined(own), item, None, ZERO))
            continue
        per_unit = _per_bond(item, due, bond) if bond else _first_dividend(due, instrument)
        if not _is_remainder(stated := _joined(own), per_unit, held):
            is_last = bond is not None and item == Item.PRINCIPAL and due == bond.maturity
            claims.append(_claim(stated, item, per_unit, held, on_all=is_last))
    return sorted(claims, key=lambda claim: (claim.due, claim.item == Item.REDEMPTION, claim.item == Item.PRINCIPAL))


def further_dividends_stated(
    balances: Sequence[StatedBalance], instrument: Instrument, held: Decimal
) -> Iterator[DividendClaim]:
    """Yield the claims for dividends that are in another currency, or come after the first of their record date.

    Each has a number of its own, by which its line is known.
    """
    rows: defaultdict[Dividend, list[StatedBalance]] = defaultdict(list)
    taken = set()
    for each in (each for each in balances if each.spec.claim == Item.DIVIDEND):
        if dividend := _further(each, instrument, held):
            rows[dividend].append(each)
        else:
            taken.add((each.due or each.date, 1))
    for dividend, own in rows.items():
        if not _is_remainder(stated := _joined(own), dividend.value, held):
            number = next(each for each in count(dividend.number) if (dividend.due, each) not in taken)
            taken.add((dividend.due, number))
            claim = _claim(stated, Item.DIVIDEND, dividend.value, held)
            yield DividendClaim(instrument.code, replace(dividend, number=number), claim)


def _joined(rows: Sequence[StatedBalance]) -> StatedBalance:
    """Return as one balance the rows that list one payment, as by lot or by depo account."""
    quantities = [each.quantity for each in rows if each.quantity]
    quantity = total(quantities) if len(quantities) == len(rows) else None
    return replace(rows[0], amount=total(each.amount for each in rows), quantity=quantity)


def _is_remainder(balance: StatedBalance, per_unit: Decimal | None, held: Decimal) -> bool:
    """Say whether a balance is what a payment fell short by, and so little that the payment has settled the claim."""
    whole = (balance.quantity or held or 1) * (per_unit or ZERO)
    return balance.amount < SHORTFALL and whole - balance.amount > _HALF_A_COIN


def _further(balance: StatedBalance, instrument: Instrument, held: Decimal) -> Dividend | None:
    """Return the further dividend that a balance is for, by its number or else by its sum. None means the first."""
    due, number = balance.due or balance.date, balance.number
    declared = [each for each in instrument.further_dividends if (each.due, each.currency) == (due, balance.currency)]

    def fits(value: Decimal | None) -> bool:
        return value is not None and abs((balance.quantity or held) * value - balance.amount) <= _HALF_A_COIN

    is_own = balance.currency == instrument.currency
    if is_own and (number == 1 or (number is None and fits(_first_dividend(due, instrument)))):
        return None
    if named := next((each for each in declared if (each.number == number if number else fits(each.value))), None):
        return named
    if is_own and number is None:
        return None
    return declared[0] if declared and number is None else Dividend(due, ZERO, balance.currency, number or 1)


def _claim(
    balance: StatedBalance, item: Item, per_unit: Decimal | None, held: Decimal, *, on_all: bool = False
) -> Claim:
    due, amount = balance.due or balance.date, balance.amount
    if per_unit:
        least = Decimal(math.ceil((amount - _HALF_A_COIN) / per_unit))
        quantity = balance.quantity or (held if on_all and held else least)
        received = quantity * per_unit - amount
        if received >= -_HALF_A_COIN:
            return Claim(item, due, quantity, per_unit, received=received if received > _HALF_A_COIN else ZERO)
    quantity = balance.quantity or held or Decimal(1)
    if quantity * (amount / quantity) != amount:
        quantity = Decimal(1)
    return Claim(item, due, quantity, amount / quantity)


def _first_dividend(due: date, share: Instrument) -> Decimal | None:
    return next((each.value for each in share.dividends if share.due_date(each.date) == due), None)


def _per_bond(item: Item, due: date, bond: Bond) -> Decimal | None:
    payments = (each for each in bond.payments if each.date == due)
    try:
        with guard_arithmetic(bond.code):
            return total(map(bond.coupon if item == Item.COUPON else bond.principal, payments))
    except CannotCalculate:
        return None
