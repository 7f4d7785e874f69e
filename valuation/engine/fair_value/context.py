"""The figures that several rungs share."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import cached_property

from core.engine.dates import add_months
from core.engine.decimals import rounded
from core.engine.notes import CannotCalculate, Note
from market.engine.bonds import Bond, dirty_price
from market.engine.enums import ROUBLE
from market.engine.splits import restated_price
from valuation.engine.fair_value.activity import markets_of
from valuation.engine.fair_value.bond_model import BondModel, ModelPrices
from valuation.engine.fair_value.facts import Facts
from valuation.engine.fair_value.flows import accrued_on, project
from valuation.engine.fair_value.forecasts import Forecaster
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Band, Grouping, MarketActivity, ObservedPrice, Spread
from valuation.engine.fair_value.spread_warnings import out_of_order
from valuation.engine.impairment import impairment_on


class PricingContext:
    """One security on one day, with each shared figure worked out when a rung first needs it."""

    def __init__(self, facts: Facts, day: Day, known: ModelPrices | None = None) -> None:
        self.facts = facts
        self.known = known
        self.day = day
        self.rules = day.rules
        self.impairment = impairment_on(day.date, facts.spells)
        self.warnings: list[Note] = []
        self._warn_of_old_face()

    @property
    def bond(self) -> Bond:
        if self.facts.bond is None:
            raise CannotCalculate("incomplete_security", security=self.facts.code)
        return self.facts.bond

    @cached_property
    def markets(self) -> tuple[int, tuple[MarketActivity, ...]]:
        """Return the algorithm, and the venues tested."""
        return markets_of(self.facts, self.day)

    @cached_property
    def grouping(self) -> Grouping:
        return self.day.grouping(self.facts.ratings, self.facts.expert.group)

    @cached_property
    def group_spread(self) -> Spread:
        """Return the spread and band of the bond's group, with the fund's premium added."""
        spread = self.day.spread(self.grouping.group)
        if warning := out_of_order(self.grouping.group, spread, self.rules.spreads):
            self.warnings.append(warning)
        if self.facts.expert.lacks_premium:
            self.warnings.append(Note("no_premium"))
        return spread.plus(self.facts.expert.premium)

    @cached_property
    def model(self) -> BondModel:
        projection = self.known.projection if self.known else project(self.bond, self.facts, self.day)
        self._warn_of_old_series(projection.forecasts)
        return BondModel(projection, self.day, self.known)

    @cached_property
    def band(self) -> Band:
        return self.model.band(self.group_spread)

    def restated(self, price: Decimal, stated_on: date) -> Decimal:
        """Return an earlier price adjusted for any split since."""
        return restated_price(price, self.facts.splits, stated_on, self.day.date) if self.facts.splits else price

    def observe(
        self, source: str, stated_on: date, price: Decimal, *, is_mid: bool = False
    ) -> tuple[ObservedPrice, Note | None]:
        """Return what a quoted price makes one unit worth today, and how it fares in the adequacy test."""
        if not self.facts.is_bond:
            return ObservedPrice(source, stated_on, price, self.restated(price, stated_on)), None
        face = self.bond.face(self.day.date)
        accrued = self._accrued(source, face)
        value = dirty_price(price, face, accrued)
        if is_mid and self.bond.amortises(stated_on, self.day.date):
            value = rounded(value, self.rules.price_places)
        if exemption := self._exemption():
            return ObservedPrice(source, stated_on, price, value, face, accrued), exemption
        adequate = self.band.low <= value <= self.band.high
        verdict = Note.of("adequate" if adequate else "inadequate", value=value, low=self.band.low, high=self.band.high)
        return ObservedPrice(source, stated_on, price, value, face, accrued, adequate), verdict

    def require_quotes(self, days: tuple[date, ...]) -> None:
        """Stop the valuation if quotes are not loaded for days on which a look-back found nothing."""
        if self.rules.stops_at_gaps and not self.facts.is_unlisted:
            self.day.market.require_quotes(days)

    def warn_of_gaps(self, days: tuple[date, ...]) -> None:
        """Warn of days with no quotes at all, under rules that do not stop at them."""
        gaps = [] if self.rules.stops_at_gaps else [day for day in days if day in self.day.market.unquoted]
        if gaps and all(warning.code != "gaps" for warning in self.warnings):
            self.warnings.append(Note.of("gaps", count=Decimal(len(gaps)), date=gaps[-1]))

    def _warn_of_old_face(self) -> None:
        bond = self.facts.bond
        if bond and bond.index_linked and (face := bond.indexed_faces.latest(self.day.date)):
            needed = min(self.day.date, bond.maturity or date.max)
            if face.date < needed:
                self.warnings.append(Note.of("old_face", date=face.date, needed=needed))

    def _accrued(self, venue: str, face: Decimal) -> Decimal:
        if (published := self.facts.published_accrued(venue, self.day.date)) is not None:
            return published
        forecaster = Forecaster(self.bond, self.facts, self.day)
        accrued = accrued_on(self.day.date, face, forecaster)[0]
        self._warn_of_old_series(forecaster.assumed)
        return accrued

    def _warn_of_old_series(self, assumed: Iterable[Note]) -> None:
        if not self.facts.outdated:
            return
        series = {
            "last_index_value": self.facts.coupon_index,
            "implied_inflation": self.rules.forecasts.reference_yield,
        }
        used = {series.get(note.code) for note in assumed}
        self.warnings += [
            each for each in self.facts.outdated if each.names["code"] in used and each not in self.warnings
        ]

    def _exemption(self) -> Note | None:
        if self.facts.is_federal:
            return Note("untested_federal")
        if self.facts.currency != ROUBLE:
            return Note("untested_currency")
        if self.impairment:
            return Note("untested_impaired")
        self.bond.require_principal()
        horizon = self.bond.horizon(self.day.date)
        if horizon and horizon < add_months(self.day.date, self.rules.untested_months):
            return Note.of("untested_short", date=horizon, months=Decimal(self.rules.untested_months))
        return None
