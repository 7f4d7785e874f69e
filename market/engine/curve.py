"""The exchange's zero-coupon yield curve (G-curve)."""

import decimal
import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import accumulate
from typing import Any, TypeVar, cast

from core.engine.decimals import ZERO, rounded, rounded_if_clear

N = TypeVar("N")  # a decimal, a float or an array of floats

PLACES = 2
FIRST_WIDTH, WIDTH_STEP = Decimal("0.6"), Decimal("1.6")
_WIDTHS = [FIRST_WIDTH * WIDTH_STEP**step for step in range(9)]
_CENTRES = list(accumulate(_WIDTHS[:-1], initial=ZERO))
_CONTEXT = decimal.Context(prec=50)
# While the parameters add up to less than this, and t1 / term stays under it too, floats err most in 1 - exp(-t / t1):
# by 2e-7 points once it is scaled up, which moves a rate by under 2e-8 percent.
_FLOAT_SAFE = 20_000
FLOAT_ERROR = 1e-7


@dataclass(frozen=True, slots=True)
class Curve:
    """One day's zero-coupon yield curve. Its parameters are in basis points, except `t1`, which is in years."""

    date: date
    b1: Decimal
    b2: Decimal
    b3: Decimal
    t1: Decimal
    g: tuple[Decimal, ...] = ()

    def rate(self, term: Decimal, places: int = PLACES) -> Decimal:
        """Return the yield in percent a year, at a term in years that is above zero."""
        if term > self.shortest_for_floats:
            clear = rounded_if_clear(self.estimate(float(term), math.exp), FLOAT_ERROR, places)
            if clear is not None:
                return clear
        return self.exact_rate(term, places)

    @property
    def shortest_for_floats(self) -> Decimal:
        """Return the term above which `estimate` is within `FLOAT_ERROR` of the yield."""
        size = abs(self.b1) + 2 * abs(self.b2) + 3 * abs(self.b3) + sum(map(abs, self.g))
        return self.t1 / _FLOAT_SAFE if size < _FLOAT_SAFE and self.t1 > 0 else Decimal("Infinity")

    def estimate(self, term: N, exp: Callable[[N], N]) -> N:
        """Return the unrounded yield in floats, at one term or at an array of them."""
        return cast("N", self._rate(float, exp, term))

    def exact_rate(self, term: Decimal, places: int = PLACES) -> Decimal:
        """Return the same yield as `rate`, worked out in decimals throughout."""
        with decimal.localcontext(_CONTEXT):
            return rounded(self._rate(Decimal, Decimal.exp, term), places)

    def _rate(self, number: Callable[[Decimal], Any], exp: Callable[[Any], Any], t: Any) -> Any:
        b1, b2, b3, t1 = map(number, (self.b1, self.b2, self.b3, self.t1))
        decay = exp(-t / t1)
        points = b1 + (b2 + b3) * (t1 / t) * (1 - decay) - b3 * decay
        for height, centre, width in zip(self.g, _CENTRES, _WIDTHS, strict=False):
            if height:
                points += number(height) * exp(-(((t - number(centre)) / number(width)) ** 2))
        return 100 * (exp(points / 10_000) - 1)
