"""A base's amounts over many days, in floats. They decide only what they leave in no doubt; decimals do the rest."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from core.engine.dates import Series
from core.engine.decimals import exact
from core.engine.lazy import NDArray, np
from indices.engine.bases import Base, Member
from indices.engine.market import Market, SecurityData
from indices.engine.rules import PriceKind

# Twice the most by which one operation on floats is out, as a share of its result.
EPSILON = 2.0**-52


@dataclass(frozen=True)
class Estimate:
    """A base's prices. Each `steady` member has a row, and its amount is just its last price times fixed `units`.

    `priced` is true where the price is the day's own. The `eventful` members have no row, and need the decimal engine.
    """

    prices: NDArray[np.float64]
    priced: NDArray[np.bool_]
    steady: Sequence[Member]
    eventful: Sequence[Member]

    @cached_property
    @exact
    def units(self) -> NDArray[np.float64]:
        return np.array([float(member.quantity * member.freefloat * member.factor) for member in self.steady])


def estimate_of(market: Market, base: Base, kind: PriceKind, days: Sequence[date]) -> Estimate:
    """Lay out a base's prices on some days, which are in order."""
    steady, eventful = list[Member](), list[Member]()
    first, last = days[0], days[-1]
    for member in base.members:
        is_steady = keeps_its_units(market.papers[member.code], base, kind, first, last)
        (steady if is_steady else eventful).append(member)
    prices, priced = market.price_grid(kind).cut([member.code for member in steady], days)
    return Estimate(prices, priced, steady, eventful)


def keeps_its_units(security: SecurityData, base: Base, kind: PriceKind, first: date, last: date) -> bool:
    """Say whether a security is a share whose prices and quantity no split or freeze changes within these days."""
    if not (security.splits or security.freezes):
        return security.bond is None
    opening = security.prices.get(kind, Series()).latest(first)
    first, last = min(opening.date if opening else first, base.counted_on), max(last, base.counted_on)
    return not (
        security.bond
        or any(first < split.date <= last for split in security.splits)
        or any(freeze.start <= last and first < (freeze.until or date.max) for freeze in security.freezes)
    )
