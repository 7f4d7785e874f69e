"""Days that end with more of a security sold, or out on repo, than was held."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from core.engine.decimals import exact
from valuation.engine.nav.operation_spec import Direction
from valuation.engine.nav.operation_types import spec_of
from valuation.models import Operation
from valuation.selectors.ledgers.holdings import Holdings, holdings_of
from valuation.selectors.nav.shortfalls import Asset, Shortfall

_WHAT_IT_BROUGHT = ("portfolio_id", "type", "security_id", "quantity", "date")


class Withdrawn(NamedTuple):
    """An acquisition that the books have lost, and the operation whose change or removal lost it."""

    portfolio: int
    date: date
    operation: Operation


def withdrawn_by(operations: Sequence[Operation]) -> list[Withdrawn]:
    """Return the acquisitions that these operations were before they were changed, replaced, reversed or deleted."""
    was = [(each, each) for each in operations if not each.is_effective]
    current = {pk: each for each in operations if each.is_effective for pk in (each.pk, each.replaces_id) if pk}
    for version in Operation.history.filter(id__in=current).exclude(security=None).order_by("history_date"):
        now = current[version.id]
        if any(getattr(version, name) != getattr(now, name) for name in _WHAT_IT_BROUGHT):
            was.append((version, now))
    brought = ((old, now) for old, now in was if spec_of(old.type).securities == Direction.IN)
    return [Withdrawn(old.portfolio_id, old.date, now) for old, now in brought]


def holdings_behind(operations: Sequence[Operation], withdrawn: Sequence[Withdrawn]) -> dict[int, Holdings]:
    """Return the holdings of the portfolios in which something relies on them. A plain purchase does not."""
    relying = {each.portfolio_id for each in operations if each.security_id and each.spec.securities != Direction.IN}
    portfolios = relying | {each.portfolio for each in withdrawn}
    return holdings_of(portfolios) if portfolios else {}


@exact
def find_uncovered(
    operations: Sequence[Operation], withdrawn: Sequence[Withdrawn], holdings: Mapping[int, Holdings]
) -> list[Shortfall]:
    """Return the first uncovered day of each security that one of these operations contributes to.

    A lost acquisition answers for any security, since what it brought may have been converted into another.
    """
    named = {(each.portfolio_id, each.reference): each for each in operations}
    found = []
    for portfolio, own in holdings.items():
        lost = [(each.date, each.operation) for each in withdrawn if each.portfolio == portfolio]
        for security, outgoing in own.outgoing.items():
            drawn = [(each.date, named[portfolio, each.id]) for each in outgoing if (portfolio, each.id) in named]
            suspects = [*lost, *drawn]
            since = min((day for day, _each in suspects), default=date.max)
            for day in sorted({each.date for each in outgoing if each.date >= since}):
                held = own.held(security, day)
                if (lacking := -held if held < 0 else own.out_on_repo(security, day) - held) > 0:
                    culprit = [each for first, each in suspects if first <= day][-1]
                    found.append(Shortfall(culprit, Asset(security), day, lacking.normalize(), is_on_repo=held >= 0))
                    break
    return found
