"""How a trade's price, accrued interest and commission make up its sum."""

from decimal import Decimal

from core.engine.decimals import ZERO, exact, rounded
from market.engine.bonds import KOPECKS
from valuation.engine.nav.operation_spec import Direction

# A venue may round the units' cost either way.
TOLERANCE = Decimal("0.01")


@exact
def cost_of_units(quantity: Decimal, price: Decimal, face: Decimal | None = None) -> Decimal:
    """Return what some units cost without accrued interest. With a face, the price is in percent of it."""
    return rounded(quantity * (price if face is None else (price * face).scaleb(-2)), KOPECKS)


@exact
def whole_sum(cost: Decimal, accrued: Decimal | None, commission: Decimal | None, money: Direction) -> Decimal:
    """Return the money that moves. The fund pays the commission whichever way the rest goes."""
    return cost + (accrued or ZERO) - money * (commission or ZERO)


@exact
def adds_up(one: Decimal, other: Decimal) -> bool:
    return abs(one - other) <= TOLERANCE
