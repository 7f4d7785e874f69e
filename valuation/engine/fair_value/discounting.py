"""Present values at a yearly rate, on days / 365."""

import decimal
import math
from collections.abc import Sequence
from decimal import Decimal

from core.engine.decimals import ZERO, rounded, rounded_if_clear
from core.engine.notes import CannotCalculate

YEAR = 365
CONTEXT = decimal.Context(prec=50, rounding=decimal.ROUND_HALF_UP)

# Each float operation errs by at most 2^-52 of its result, and a vectorised exp or log by 4 such units. While the rate
# is above -50%, a term's exponent x errs by under 10 units, and so the term by under 10|x| + 6; adding n terms of one
# sign costs n more. Inside these limits the sum is within 1,200 units, or 2.7e-13 of itself.
FLOAT_LOWEST_RATE = -0.5
FLOAT_EXPONENT = 50
FLOAT_FLOWS = 600
FLOAT_ERROR = 1e-12


def growth(percent: Decimal, days: int) -> Decimal:
    """Return (1 + rate) ^ (days / 365). Negative days give a discount factor."""
    if percent <= -100:
        raise CannotCalculate("impossible_rate", rate=percent)
    with decimal.localcontext(CONTEXT):
        return (1 + percent / 100) ** (Decimal(days) / YEAR)


class CashFlowStream:
    """Amounts that are not negative, each with the days until it is paid."""

    __slots__ = ("_floats", "_longest", "flows")

    def __init__(self, flows: Sequence[tuple[int, Decimal]]) -> None:
        self.flows = flows
        self._floats = [(days, float(amount)) for days, amount in flows]
        self._longest = max((days for days, _amount in flows), default=0)

    def present_value(self, percent: Decimal, places: int) -> Decimal:
        """Return the rounded present value at a yearly rate.

        Floats decide the figure only when their error cannot change how it rounds.
        """
        rate = float(percent) / 100
        if rate > FLOAT_LOWEST_RATE and len(self.flows) <= FLOAT_FLOWS:
            daily = -math.log1p(rate) / YEAR
            if abs(daily) * self._longest < FLOAT_EXPONENT:
                estimate = sum([amount * math.exp(daily * days) for days, amount in self._floats])
                if (clear := rounded_if_clear(estimate, estimate * FLOAT_ERROR, places)) is not None:
                    return clear
        return self.exact_present_value(percent, places)

    def exact_present_value(self, percent: Decimal, places: int) -> Decimal:
        with decimal.localcontext(CONTEXT):
            return rounded(sum((amount / growth(percent, days) for days, amount in self.flows), ZERO), places)
