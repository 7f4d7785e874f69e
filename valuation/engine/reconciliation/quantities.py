"""Sets a statement of quantities against our holdings. Cash, claims and values are no part of it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal

from core.engine.decimals import ZERO, exact, plain
from valuation.engine.nav.enums import HOLDINGS, Item
from valuation.engine.nav.statement import StatementLine
from valuation.engine.reconciliation.causes import DifferenceCause
from valuation.engine.reconciliation.comparison import Difference
from valuation.engine.reconciliation.entries import ComparedLine


@exact
def quantity_differences(
    ours: Iterable[StatementLine], theirs: Iterable[ComparedLine], under_repo: Mapping[str, Decimal]
) -> list[Difference]:
    """Return a difference for each security that the two sides count differently, lots and sections added up.

    `under_repo` has the units that open repos have brought onto the depo account, less those they have taken off it.
    """
    own, other = _counted(ours), _counted(theirs)
    found = []
    for code in sorted(own.keys() | other.keys()):
        one, another = own.get(code), other.get(code)
        if gap := _quantity(another) - _quantity(one):
            cause = DifferenceCause.ONLY_OURS if one else DifferenceCause.ONLY_THEIRS
            cause = DifferenceCause.QUANTITY if one and another else cause
            found.append(
                Difference(one, another, {DifferenceCause.REPO if gap == under_repo.get(code) else cause: ZERO})
            )
    return found


def _counted(lines: Iterable[StatementLine | ComparedLine]) -> dict[str, ComparedLine]:
    units: defaultdict[str, Decimal] = defaultdict(Decimal)
    items: dict[str, Item] = {}
    for each in lines:
        if each.item in HOLDINGS and each.quantity:
            units[each.security] += each.quantity
            items[each.security] = each.item
    return {
        code: ComparedLine(items[code], ZERO, security=code, quantity=Decimal(plain(quantity)), unvalued=True)
        for code, quantity in units.items()
    }


def _quantity(line: ComparedLine | None) -> Decimal:
    return (line and line.quantity) or ZERO
