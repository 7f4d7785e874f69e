"""Reads the coupons, principal and dividends among opening balances as claims on their issuers.

The stated sum is what is owed. The security's terms say only on how many units it arose, and so what part was paid.
"""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from core.engine.decimals import ZERO, total
from core.engine.notes import CannotCalculate
from market.engine.bonds import Bond, guard_arithmetic
from valuation.engine.nav.balances import StatedBalance
from valuation.engine.nav.books import Instrument
from valuation.engine.nav.dividends import Dividend
from valuation.engine.nav.enums import Item
from valuation.engine.nav.opening import Claim, DividendClaim

# A sum that is stated in whole kopecks is this near to the claim that it was rounded from.
_HALF_A_COIN = Decimal("0.005")


def claims_stated(balances: Sequence[StatedBalance], instrument: Instrument, held: Decimal) -> list[Claim]:
    """Return the claims among one security's balances, oldest first, but for a share's further dividends."""
    claims, bond = [], instrument.bond
    for each in balances:
        due = each.due or each.date
        if each.spec.claim == Item.REDEMPTION:
            claims.append(_claim(each, Item.REDEMPTION, None, ZERO))
        elif each.spec.claim and bond:
            is_last = each.spec.claim == Item.PRINCIPAL and due == bond.maturity
            claims.append(_claim(each, each.spec.claim, _per_bond(each.spec.claim, due, bond), held, on_all=is_last))
        elif each.spec.claim and _further(each, instrument, held) is None:
            claims.append(_claim(each, each.spec.claim, _first_dividend(due, instrument), held))
    return sorted(claims, key=lambda claim: (claim.due, claim.item == Item.REDEMPTION, claim.item == Item.PRINCIPAL))


def further_dividends_stated(
    balances: Sequence[StatedBalance], instrument: Instrument, held: Decimal
) -> Iterator[DividendClaim]:
    """Yield the claims for dividends that are in another currency, or come after the first of their record date."""
    for each in balances:
        if each.spec.claim == Item.DIVIDEND and (dividend := _further(each, instrument, held)):
            yield DividendClaim(instrument.code, dividend, _claim(each, Item.DIVIDEND, dividend.value, held))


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
