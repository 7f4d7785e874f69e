"""A share index's capitalisation over many days of one base, without making a line for each member on each day."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from core.engine.dates import Series
from core.engine.decimals import exact, total
from indices.engine.bases import Base, Member
from indices.engine.days import share_line
from indices.engine.market import Market, SecurityData
from indices.engine.rules import PriceKind


def capitalisations(market: Market, base: Base, kind: PriceKind, days: tuple[date, ...]) -> Iterator[Decimal]:
    """Day by day, what the lines of `day_from_market` add up to. A missing price is raised on its own day."""
    amounts = [_amounts(market, base, member, kind, days) for member in base.members]
    return (total(of_day) for _day, *of_day in zip(days, *amounts, strict=True))


@exact
def _amounts(market: Market, base: Base, member: Member, kind: PriceKind, days: tuple[date, ...]) -> Iterable[Decimal]:
    paper = market.papers[member.code]
    prices = paper.prices.get(kind, Series())
    opening = prices.latest(days[0])
    if opening is None or _is_eventful(paper, min(opening.date, base.counted_on), max(days[-1], base.counted_on)):
        return (share_line(market, base, member, kind, day, day).amount for day in days)
    units = member.quantity * member.freefloat * member.factor
    return [price * units for price in _carried(prices.between(opening.date, days[-1]), days)]


def _is_eventful(paper: SecurityData, first: date, last: date) -> bool:
    """Whether a split or a freeze may change a price or the quantity."""
    return any(first < split.date <= last for split in paper.splits) or any(
        freeze.start <= last and first < (freeze.until or date.max) for freeze in paper.freezes
    )


def _carried(prices: Series[Decimal], days: tuple[date, ...]) -> Sequence[Decimal]:
    """The last price on each of the days. The first day has one."""
    if prices.days == days:
        return prices.values
    return [found.value for day in days if (found := prices.latest(day))]
