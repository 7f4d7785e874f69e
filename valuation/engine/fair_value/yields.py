"""The yield at which flows discount to a value on days / 365, and their duration."""

import decimal
import math
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from core.engine.decimals import ZERO, rounded
from core.engine.notes import CannotCalculate
from valuation.engine.fair_value.discounting import CONTEXT, YEAR

YIELD_PLACES = 2
# In percent. A bond at half its face a week before it is due is above this, and the digits would tell nothing.
HIGHEST_YIELD = Decimal(10) ** 15

# The solution is good to some 40 places. Cut to these, a figure that is exactly on a half is exactly on it again.
_SURE_PLACES = 20
_FLOAT_TOLERANCE = 1e-11
_TOLERANCE = Decimal("1e-45")
_MOST_STEPS = 100

Flows = Sequence[tuple[int, Decimal]]


class YieldSolution(NamedTuple):
    """A yield in percent a year and a duration in days, neither rounded, with the discount factor of one day."""

    percent: Decimal
    days: Decimal
    daily_factor: Decimal

    @property
    def rounded_percent(self) -> Decimal:
        return rounded(self.percent, YIELD_PLACES) + ZERO  # adding 0 makes -0.00 into 0.00

    @property
    def whole_days(self) -> int:
        return int(rounded(self.days, 0))


def solve(flows: Flows, value: Decimal) -> YieldSolution:
    """Return the yield and duration of amounts, each with the days until it is paid, that are worth `value` today.

    Days, amounts and the value are above 0, so there is exactly one yield. The unknown is a day's discount factor,
    whose powers are whole. Floats find it roughly, and Newton's method in decimals makes it exact.
    """
    with decimal.localcontext(CONTEXT):
        factor = Decimal(_log_of_factor(flows, float(value.ln()))).exp()
        for _ in range(_MOST_STEPS):
            worth = [amount * factor**days for days, amount in flows]
            present = sum(worth, ZERO)
            weighted = sum((each * days for each, (days, _amount) in zip(worth, flows, strict=True)), ZERO)
            step = (present - value) / weighted
            if abs(step) < _TOLERANCE:
                break
            factor *= 1 - step
        percent = 100 * (factor**-YEAR - 1)
        if percent >= HIGHEST_YIELD:
            raise CannotCalculate("yield_too_high")
        return YieldSolution(rounded(percent, _SURE_PLACES), rounded(weighted / present, _SURE_PLACES), factor)


def _log_of_factor(flows: Flows, log_of_value: float) -> float:
    """Return roughly the logarithm of a day's discount factor.

    The logarithm of a present value is convex in that of the factor, so Newton's method converges from anywhere.
    """
    logs, guess = [(days, math.log(amount)) for days, amount in flows], 0.0
    for _ in range(_MOST_STEPS):
        largest = max(log + guess * days for days, log in logs)  # taken out, lest a power overflow
        shares = [(days, math.exp(log + guess * days - largest)) for days, log in logs]
        whole = sum(share for _days, share in shares)
        step = (largest + math.log(whole) - log_of_value) * whole / sum(days * share for days, share in shares)
        guess -= step
        if abs(step) < _FLOAT_TOLERANCE:
            break
    return guess
