"""The bond model: the model price [4], and the band of the adequacy test [3]."""

from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from valuation.engine.fair_value.discounting import CashFlowStream
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Band, ModelWorkings, Projection, Spread
from valuation.engine.fair_value.spreads import POINTS


class ModelPrices(NamedTuple):
    """A bond's flows, its rate on the curve, and its prices at the maximum, the median and the minimum of a spread."""

    projection: Projection
    spread: Spread
    curve_rate: Decimal
    low: Decimal
    price: Decimal
    high: Decimal


class BondModel:
    """One bond's flows, discounted at the curve's rate plus a spread. `workings` grows with what it is asked.

    `known` has the figures that were found for the day's bonds together, which are not worked out again.
    """

    def __init__(self, projection: Projection, day: Day, known: ModelPrices | None = None) -> None:
        self._day, self._projection, self._known = day, projection, known
        if known:
            self._curve_rate = known.curve_rate
        else:
            self._curve_rate = day.market.curve_rate(projection.term, day.rules.max_age, day.rules.curve_places)
        self._curve_date = day.market.curve.date if day.market.curve else day.date
        self._band: Band | None = None
        self._spread: Decimal | None = None
        self._price: Decimal | None = None

    @property
    def workings(self) -> ModelWorkings:
        return ModelWorkings(
            self._projection, self._curve_date, self._curve_rate, self._band, self._spread, self._price
        )

    def price(self, spread: Decimal) -> Decimal:
        known = self._known
        self._spread, self._price = spread, known.price if known and known.spread.median == spread else self._at(spread)
        return self._price

    def band(self, spread: Spread) -> Band:
        if self._known and self._known.spread == spread:
            self._band = Band(spread, self._known.low, self._known.high)
        else:
            self._band = Band(spread, self._at(spread.maximum), self._at(spread.minimum))
        return self._band

    @cached_property
    def _stream(self) -> CashFlowStream:
        flows = self._projection.flows
        return CashFlowStream([((flow.date - self._day.date).days, flow.coupon + flow.principal) for flow in flows])

    def _at(self, spread: Decimal) -> Decimal:
        return self._stream.present_value(self._curve_rate + spread / POINTS, self._day.rules.price_places)
