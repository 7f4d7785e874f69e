"""Simple interest, and amortised cost at the effective interest rate."""

import calendar
import decimal
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.engine.decimals import ZERO, exact, rounded
from core.engine.notes import CannotCalculate
from market.engine.bonds import KOPECKS, Bond, Payment
from valuation.engine.fair_value.discounting import CONTEXT, YEAR

Flows = Sequence[tuple[date, Decimal]]

_SETTLED = Decimal("1e-40")
# Money that doubles every ten days or so has a mistyped cost, and its annual rate may outrun the digits kept.
_FASTEST_DAILY_GROWTH = Decimal("1.07")


@exact
def simple_interest(amount: Decimal, percent: Decimal, start: date, end: date, places: int = KOPECKS) -> Decimal:
    """Return the interest for the days after `start` through `end`, each as a part of its own calendar year."""
    common = leap = 0
    for year in range(start.year, end.year + 1):
        days = (min(end, date(year, 12, 31)) - max(start, date(year - 1, 12, 31))).days
        common, leap = (common, leap + days) if calendar.isleap(year) else (common + days, leap)
    return rounded(amount * percent * (common * 366 + leap * 365) / (100 * 365 * 366), places)


def is_known(payment: Payment, day: date) -> bool:
    """Say whether a payment has a coupon that had been announced, or had fallen due, by a day."""
    is_stated = payment.start is not None and (payment.coupon is not None or payment.rate is not None)
    return is_stated and min(payment.announced or day, payment.date) <= day


def flows_after(start: date, bond: Bond, day: date) -> Iterator[tuple[date, Decimal]]:
    """Yield a bond's payments after `start`. A coupon not announced by the day takes the last known rate."""
    known = None
    for payment in bond.payments:
        if is_known(payment, day):
            known = payment
        elif payment.start and payment.date > start:
            payment = replace(payment, coupon=None, rate=bond.rate(known) if known else None)
        if payment.date > start:
            bond.require_coupons(payment.date - date.resolution, payment.date)
            yield payment.date, bond.coupon(payment) + bond.principal(payment)


class EffectiveRate:
    """The one rate at which flows discount to their cost. There is a cost, and at least one flow after its date."""

    def __init__(self, cost: Decimal, start: date, flows: Flows) -> None:
        self._flows = flows
        self._daily = _daily_growth(cost, [((day - start).days, amount) for day, amount in flows])
        if self._daily > _FASTEST_DAILY_GROWTH:
            raise CannotCalculate("cost_too_low", date=start)

    @property
    def percent(self) -> Decimal:
        with decimal.localcontext(CONTEXT):
            return rounded((self._daily**YEAR - 1) * 100, 6)

    def present_value(self, day: date) -> Decimal:
        """Return the unrounded present value of the flows after a day."""
        with decimal.localcontext(CONTEXT):
            return sum((amount / self._daily ** (due - day).days for due, amount in self._flows if due > day), ZERO)


def _daily_growth(cost: Decimal, flows: Sequence[tuple[int, Decimal]]) -> Decimal:
    """Return the daily growth factor at which the flows discount to their cost.

    It is Newton's method on the logarithm of the present value, which is convex and so converges from any start.
    """
    with decimal.localcontext(CONTEXT):
        growth, step = Decimal(1), Decimal(1)
        while abs(step) > _SETTLED:
            values = [(days, amount / growth**days) for days, amount in flows]
            present = sum((value for _days, value in values), ZERO)
            step = (present / cost).ln() * present / sum(days * value for days, value in values)
            growth *= step.exp()
        return growth
