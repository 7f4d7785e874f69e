"""Moves what a converted holding was carried at to the new security, so that the exchange itself gains nothing."""

from collections.abc import Callable

from core.engine.decimals import ZERO, ratio, total
from market.engine.bonds import KOPECKS
from market.engine.calendar import ONE_DAY
from valuation.engine.nav.conversions import conversions_between, dealings_of
from valuation.engine.nav.operation_spec import Direction
from valuation.engine.nav.period import Account, Period
from valuation.engine.nav.security_movement import carried_stocks


def enter_conversions(account_of: Callable[[str], Account], period: Period) -> None:
    """Enter each conversion of a period in the accounts of its two securities."""
    for conversion in conversions_between(period.after.books.instruments.values(), period.start, period.end):
        old, new = period.instrument(conversion.source), period.instrument(conversion.successor)
        held = carried_stocks(old.code, account_of(old.code), period, conversion.date - ONE_DAY)
        dealings = dealings_of(conversion, [stock for stock, _amount in held], old, new)
        carried = {stock.measure: amount for stock, amount in held}
        units = total(each.quantity for each in dealings if each.spec.securities == Direction.IN)
        left = total(carried.values())
        for each in dealings if units else ():
            if each.security == old.code:
                amount = -total(value for measure, value in carried.items() if measure == each.measure)
            elif each.spec.securities == Direction.IN:
                amount = ratio(left * each.quantity, units, KOPECKS)
                left, units = left - amount, units - each.quantity
            else:  # a fraction, whose claim is entered as any redemption's is
                amount = ZERO
            account_of(each.security).entries.append((each, amount))
