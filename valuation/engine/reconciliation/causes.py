"""Says what the difference between two lines is made of."""

from collections.abc import Iterator
from decimal import Decimal
from enum import StrEnum

from core.engine.decimals import ZERO, rounded
from market.engine.bonds import KOPECKS
from market.engine.enums import ROUBLE
from valuation.engine.nav.enums import HOLDINGS
from valuation.engine.reconciliation.entries import ComparedLine, net

# What rounding each side's value and each cause to the kopeck can leave over.
ROUNDING = Decimal("0.03")


class DifferenceCause(StrEnum):
    """The figure, or the missing line, that accounts for a part of a difference."""

    ONLY_OURS = "only_ours"
    ONLY_THEIRS = "only_theirs"
    QUANTITY = "quantity"
    REPO = "repo"
    PRICE = "price"
    ACCRUED = "accrued"
    AMOUNT = "amount"
    RATE = "rate"
    UNEXPLAINED = "unexplained"


def causes_of(ours: ComparedLine | None, theirs: ComparedLine | None) -> dict[DifferenceCause, Decimal]:
    """Return by how many roubles each cause puts their NAV above ours. It is empty if the lines agree."""
    if ours is None or theirs is None:
        cause, line, sign = (DifferenceCause.ONLY_OURS, ours, -1) if ours else (DifferenceCause.ONLY_THEIRS, theirs, 1)
        return {cause: sign * net([line])} if line and (line.value or line.quantity) else {}
    miscounted = None not in (ours.quantity, theirs.quantity) and ours.quantity != theirs.quantity
    if ours.value == theirs.value and not miscounted:
        return {}
    steps = ((cause, rounded(roubles, KOPECKS)) for cause, roubles in _steps(ours, theirs))
    parts = {
        cause: roubles for cause, roubles in steps if roubles or (cause == DifferenceCause.QUANTITY and miscounted)
    }
    if left := theirs.value - ours.value - sum(parts.values()):
        is_rounding = parts and abs(left) <= ROUNDING
        cause = max(parts, key=lambda each: abs(parts[each])) if is_rounding else DifferenceCause.UNEXPLAINED
        parts[cause] = parts.get(cause, ZERO) + left
    return {cause: ours.sign * roubles for cause, roubles in parts.items()}


def _steps(ours: ComparedLine, theirs: ComparedLine) -> Iterator[tuple[DifferenceCause, Decimal]]:
    """Yield the effect of putting each of their figures in place of ours: quantity, price, interest, amount, rate."""
    if ours.amount is None or ours.rate is None:
        return
    steps = dict(_unit_steps(ours, theirs, ours.amount))
    explained = ours.amount + sum(steps.values())
    amount = theirs.amount
    if amount is None and theirs.price is None and (rate := theirs.rate or (ours.currency == ROUBLE and 1)):
        amount = theirs.value / rate
    elif amount is None and ours.currency == ROUBLE:
        amount = theirs.value
    if amount is not None and abs(amount - explained) * ours.rate > (ROUNDING if any(steps.values()) else 0):
        is_implied_price = ours.item in HOLDINGS and theirs.price is None and theirs.quantity is not None
        steps[DifferenceCause.PRICE if is_implied_price else DifferenceCause.AMOUNT], explained = (
            amount - explained,
            amount,
        )
    yield from ((cause, step * ours.rate) for cause, step in steps.items())
    if theirs.rate is not None:
        yield DifferenceCause.RATE, explained * (theirs.rate - ours.rate)


def _unit_steps(ours: ComparedLine, theirs: ComparedLine, amount: Decimal) -> Iterator[tuple[DifferenceCause, Decimal]]:
    """Yield the effects of quantity, price and accrued interest, in the line's currency.

    Accrued interest is told from the price only where both sides give it.
    """
    if not ours.quantity or theirs.quantity is None:
        return
    yield DifferenceCause.QUANTITY, (theirs.quantity - ours.quantity) * amount / ours.quantity
    if ours.price is None or theirs.price is None:
        return
    accrued = (theirs.accrued or ZERO) - (ours.accrued or ZERO)
    is_split = ours.accrued is not None and theirs.accrued is not None
    yield DifferenceCause.PRICE, theirs.quantity * (theirs.price - ours.price + (ZERO if is_split else accrued))
    if is_split:
        yield DifferenceCause.ACCRUED, theirs.quantity * accrued
