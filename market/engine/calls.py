"""Cuts a bond's schedule short at a call of the whole issue."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from core.engine.decimals import exact, rounded, total
from core.engine.notes import CannotCalculate
from market.engine.bonds import KOPECKS, Bond, Payment, guard_arithmetic
from market.engine.schedule_checks import with_flaws


@dataclass(frozen=True, slots=True)
class Call:
    """The day on which an issuer repays a whole issue, and its price in percent of face, without interest."""

    date: date
    price: Decimal


@exact
def called(bond: Bond, call: Call) -> Bond:
    """Return the bond as one that matures on the day of its call, with the interest accrued by then.

    A schedule that ends by that day already gains no principal, so a call that is known both ways counts once.
    """
    if bond.principal_flaw or (bond.maturity or date.max) < call.date:
        return bond
    earlier = [each for each in bond.payments if each.date < call.date]
    left = bond.initial_face - total(each.principal for each in earlier)
    due = next((each for each in bond.payments if each.date == call.date), Payment(call.date))
    last = due if due.start else _with_interest(due, bond)
    # What the schedule repays on that day anyway comes at par, unless the schedule has been cut short there.
    early = left if bond.maturity == call.date else left - due.principal
    return with_flaws(
        replace(
            bond,
            payments=(*earlier, replace(last, principal=left)),
            offers=tuple(each for each in bond.offers if each.date < call.date),
            flaws=(),
            premium=rounded(early * (call.price - 100) / 100, KOPECKS),
        )
    )


def _with_interest(payment: Payment, bond: Bond) -> Payment:
    """Return a payment with the part of the running coupon that has accrued. An unknown coupon stays unknown."""
    period = bond.period(payment.date)
    if period is None:
        return payment
    try:
        with guard_arithmetic(bond.code):
            accrued = bond.accrued(payment.date)
    except CannotCalculate:
        return replace(payment, start=period.start)
    return replace(payment, start=period.start, rate=period.rate, coupon=accrued)
