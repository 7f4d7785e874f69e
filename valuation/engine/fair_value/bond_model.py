"""The bond model: the model price [4], and the band of the adequacy test [3]."""

from decimal import Decimal

from valuation.engine.fair_value.discounting import CashFlowStream
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Band, ModelWorkings, Projection, Spread
from valuation.engine.fair_value.spreads import POINTS


class BondModel:
    """One bond's flows, discounted at the curve's rate plus a spread. `workings` grows with what it is asked."""

    def __init__(self, projection: Projection, day: Day) -> None:
        self._places = day.rules.price_places
        self._stream = CashFlowStream(
            [((flow.date - day.date).days, flow.coupon + flow.principal) for flow in projection.flows]
        )
        self._projection = projection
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
        self._spread, self._price = spread, self._at(spread)
        return self._price

    def band(self, spread: Spread) -> Band:
        self._band = Band(spread, self._at(spread.maximum), self._at(spread.minimum))
        return self._band

    def _at(self, spread: Decimal) -> Decimal:
        return self._stream.present_value(self._curve_rate + spread / POINTS, self._places)
