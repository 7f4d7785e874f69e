"""Exact decimal arithmetic. Free of Django, so that engines can use it."""

import decimal
from collections.abc import Callable, Iterable
from decimal import Decimal
from functools import cache, wraps
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

ZERO = Decimal(0)
SHARE_PLACES = 10
# A share count alone fills Python's default 28 digits; this leaves room for products of several.
CONTEXT = decimal.Context(prec=100, rounding=decimal.ROUND_HALF_UP)
EXACT_FLOATS = 2.0**50


def exact(function: Callable[P, R]) -> Callable[P, R]:
    """Run with enough digits that no sum or product is rounded."""

    @wraps(function)
    def in_context(*args: P.args, **kwargs: P.kwargs) -> R:
        # Not `localcontext`, whose copy costs more than most of these functions do.
        if (outer := decimal.getcontext()) is CONTEXT:
            return function(*args, **kwargs)
        decimal.setcontext(CONTEXT)
        try:
            return function(*args, **kwargs)
        finally:
            decimal.setcontext(outer)

    return in_context


@exact
def total(values: Iterable[Decimal]) -> Decimal:
    return sum(values, ZERO)


def rounded(value: Decimal, places: int) -> Decimal:
    """Round half away from zero."""
    return value.quantize(_unit(places), None, CONTEXT)


@cache
def _unit(places: int) -> Decimal:
    return Decimal(1).scaleb(-places, CONTEXT)


def ratio(part: Decimal, whole: Decimal, places: int) -> Decimal:
    return rounded(CONTEXT.divide(part, whole), places)


def plain(value: Decimal) -> str:
    """Return a number's shortest spelling, with no exponent, so that equal numbers give equal text."""
    if not value:
        return "0"
    text = str(value)  # nearly always enough, and a day's evidence spells millions
    if "E" in text or len(text) > CONTEXT.prec:
        return format(value.normalize(CONTEXT), "f")
    return text.rstrip("0").removesuffix(".") if "." in text else text


def padded(number: Decimal, places: int) -> Decimal:
    """Return a number with so many decimal places, or with all of its own where it has more."""
    return rounded(number, max(places, len(plain(number).partition(".")[2])))


def rounded_if_clear(estimate: float, error: float, places: int) -> Decimal | None:
    """Round a float that is within `error` of a true value, unless the true value might round another way."""
    scale = 10.0**places
    scaled = estimate * scale
    if not abs(scaled) < EXACT_FLOATS:
        return None
    nearest = round(scaled)
    return Decimal(nearest).scaleb(-places) if 0.5 - abs(scaled - nearest) > error * scale else None
