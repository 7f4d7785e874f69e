"""The rates assumed for what a bond has not announced [2.4, 4.2]."""

from datetime import date
from decimal import Decimal

from core.engine.decimals import ratio
from core.engine.notes import CannotCalculate, Note
from market.engine.bonds import Bond, Payment
from valuation.engine.fair_value.discounting import YEAR
from valuation.engine.fair_value.facts import Facts
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Basis


class Forecaster:
    """The source of one bond's unannounced rates.

    It remembers what it assumed, since that decides a model price's type.
    """

    def __init__(self, bond: Bond, facts: Facts, day: Day) -> None:
        self.bond = bond
        self.facts = facts
        self.day = day
        self.assumed: list[Note] = []
        self.unobservable = False

    def is_announced(self, payment: Payment) -> bool:
        """Say whether a coupon is known on the valuation date.

        A rate is known from the period start closest to the day it was announced, or at the latest its own.
        """
        if payment.start is None:
            return True
        if payment.coupon is None and payment.rate is None:
            return False
        if (announced := payment.announced) is None:
            return True
        starts = (each.start for each in self.bond.payments if each.start)
        nearest = min(starts, key=lambda start: abs(start - announced))
        return self.day.date >= max(announced, min(nearest, payment.start))

    def rate(self, start: date) -> tuple[Basis, Decimal]:
        """Return the basis and the rate for a period whose coupon is not announced."""
        if not self.facts.coupon_index:
            return Basis.LAST_RATE, self._last_rate(start)
        basis, level = self._index_level(start)
        rate = level * self.facts.coupon_multiplier + self.facts.coupon_margin
        floor, cap = self.facts.coupon_floor, self.facts.coupon_cap
        if floor is not None and rate < floor:
            self._assume("coupon_floor", rate=floor)
            return basis, floor
        if cap is not None and rate > cap:
            self._assume("coupon_cap", rate=cap)
            return basis, cap
        return basis, rate

    def _index_level(self, start: date) -> tuple[Basis, Decimal]:
        index, margin, rules = self.facts.coupon_index, self.facts.coupon_margin, self.day.rules.forecasts
        if (multiplier := self.facts.coupon_multiplier) != 1:
            self._assume("coupon_multiplier", code=index, multiplier=multiplier)
        if index == rules.inflation_index:
            return Basis.INFLATION, self.inflation(start)
        if index in rules.forecast_indices:
            self.unobservable = True
            return Basis.FORECAST, self._funds_own(index, start)
        known = self.day.market.last_known(index)
        self._assume("last_index_value", code=index, rate=known, margin=margin)
        return Basis.MONEY_MARKET, known

    def inflation(self, start: date) -> Decimal:
        """Return the inflation assumed for a period: implied by the reference bond, or else the fund's forecast."""
        rules, day = self.day.rules.forecasts, self.day
        reference = rules.reference_maturity
        if reference and start.year <= reference.year and day.date < reference:
            term = ratio(Decimal((reference - day.date).days), Decimal(YEAR), day.rules.term_places)
            nominal = day.market.curve_rate(term, day.rules.max_age, day.rules.curve_places)
            real = day.market.last_known(rules.reference_yield)
            self._assume("implied_inflation", rate=nominal - real, nominal=nominal, term=term, real=real)
            return nominal - real
        self.unobservable |= (self.bond.maturity or date.max).year > rules.last_observable_year
        return self._funds_own(rules.inflation_index, start)

    def past_face(self, start: date) -> Decimal:
        """Return the indexed face at the start of the running period. The exchange's description gives only today's."""
        known = self.bond.indexed_faces.latest(start)
        if known and (start - known.date).days <= self.day.rules.max_age:
            return known.value
        self._assume("todays_face", date=start)
        return self.bond.face(self.day.date)

    def _funds_own(self, index: str, start: date) -> Decimal:
        begun = [each for each in self.day.market.forecasts if each.index == index and (each.year or 0) <= start.year]
        if not begun:
            raise CannotCalculate("no_forecast", code=index, year=str(start.year))
        value = max(begun, key=lambda each: each.year or 0).value
        self._assume("fund_forecast", code=index, rate=value)
        return value

    def _last_rate(self, start: date) -> Decimal:
        for payment in reversed(self.bond.payments):
            # A schedule's first coupon may give its rate and no start.
            if payment.date <= start and (payment.start or payment.rate is not None) and self.is_announced(payment):
                return self.bond.rate(payment)
        raise CannotCalculate("no_last_rate", security=self.facts.code, date=start)

    def _assume(self, code: str, /, **details: str | Decimal | date) -> None:
        if (note := Note.of(code, **details)) not in self.assumed:
            self.assumed.append(note)
