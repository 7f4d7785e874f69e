"""Prices a day's bonds together, in arrays of floats.

It gives the digits of `flows.project` and `BondModel`, or else nothing. They decide any bond whose coupons have to be
worked out, and any figure that lies too near a rounding boundary for floats.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache, partial

import numpy as np
from numpy.typing import NDArray

from core.engine.decimals import EXACT_FLOATS, ZERO, exact, ratio, rounded
from core.engine.notes import CannotCalculate
from market.engine import curve
from market.engine.bonds import Bond
from market.engine.enums import ROUBLE
from valuation.engine.fair_value import discounting
from valuation.engine.fair_value.bond_model import ModelPrices
from valuation.engine.fair_value.discounting import YEAR
from valuation.engine.fair_value.facts import Facts
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Basis, Flow, Projection, Spread
from valuation.engine.fair_value.spreads import POINTS

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# Beyond the error that `discounting` bounds, the rate is here a sum of floats. While its parts add up to under 200%, it
# errs by under 4 units of 2^-52, its logarithm by 8, and a term within a century by 800. That is 1.8e-13 more.
_LARGEST_RATE = 2
_LONGEST_DAYS = 100 * YEAR

_new_flow = partial(tuple.__new__, Flow)  # a named tuple's own constructor takes twice as long


@exact
def prices_at_group_spreads(securities: Iterable[Facts], day: Day) -> dict[str, ModelPrices]:
    """Return, by code, what the model gives for the bonds that the ladder may test or price at their group's spread."""
    codes, asked = [], []
    for facts in securities:
        if facts.bond and facts.currency == ROUBLE and not facts.is_federal:
            with suppress(CannotCalculate):  # the ladder will say what is missing, if it needs it
                spread = day.spread(day.grouping(facts.ratings, facts.expert.group).group)
                asked.append((facts.bond, spread.plus(facts.expert.premium) if facts.expert.premium else spread))
                codes.append(facts.code)
    return {code: prices for code, prices in zip(codes, price_together(asked, day), strict=True) if prices}


@exact
def price_together(asked: Sequence[tuple[Bond, Spread]], day: Day) -> list[ModelPrices | None]:
    """Return each bond's price and band at its spread, or None where the decimal model must give them."""
    found: list[ModelPrices | None] = [None] * len(asked)
    flows = _Flows(day.date, day.rules.flow_places, day.rules.term_places)
    taken = [place for place, (bond, _spread) in enumerate(asked) if flows.add(bond)]
    if not taken or (todays := day.market.usable_curve(day.rules.max_age)) is None:
        return found
    spreads = [asked[place][1] for place in taken]
    with np.errstate(all="ignore"):  # what overflows is not clear, and is left out
        terms = np.array([float(each.term) for each in flows.projections])
        rates, rate_is_clear = _rounded(todays.estimate(terms, np.exp), curve.FLOAT_ERROR, day.rules.curve_places)
        worth, is_bounded = flows.present_values(rates / 10.0**day.rules.curve_places / 100, _fractions(spreads))
        prices, price_is_clear = _rounded(worth, worth * discounting.FLOAT_ERROR, day.rules.price_places)
    is_clear = (terms > float(todays.shortest_for_floats)) & rate_is_clear & (is_bounded & price_is_clear).all(axis=0)
    columns = (_decimals(rates, day.rules.curve_places), *(_decimals(row, day.rules.price_places) for row in prices))
    priced = map(ModelPrices, flows.projections, spreads, *columns)
    for place, clear, each in zip(taken, is_clear.tolist(), priced, strict=True):
        if clear:
            found[place] = each
    return found


@dataclass
class _Flows:
    """Many bonds' flows through their horizons, end to end."""

    today: date
    places: int
    term_places: int
    amounts: list[float] = field(default_factory=list)
    projections: list[Projection] = field(default_factory=list)

    def add(self, bond: Bond) -> bool:
        """Take a bond whose schedule states every flow through its horizon, and say whether it was one."""
        today, horizon = self.today, bond.horizon(self.today)
        if bond.index_linked or bond.flaws or horizon is None:
            return False
        flows, amounts = [], []
        whole = left = bond.initial_face
        stated, coupon, amount = ZERO, rounded(ZERO, self.places), 0.0
        weighted_days, announced = ZERO, Basis.ANNOUNCED
        for payment in bond.payments:
            due, repaid = payment.date, payment.principal
            if due <= today:
                whole = left = left - repaid
                continue
            if due > horizon:
                break
            if payment.coupon is None or payment.start is None or payment.announced:
                return False
            if payment.coupon != stated:  # most repeat the one before
                stated, coupon = payment.coupon, rounded(payment.coupon, self.places)
                amount = float(coupon)
            if not repaid and due < horizon:
                flows.append(_new_flow((due, coupon, ZERO, announced, payment.rate)))
                amounts.append(amount)
                continue
            repaid = left if due == horizon else repaid
            if not 0 < repaid <= left:
                return False
            left -= repaid
            weighted_days += repaid * (due - today).days
            principal = rounded(repaid, self.places)
            flows.append(_new_flow((due, coupon, principal, announced, payment.rate)))
            amounts.append(float(coupon + principal))
        if not flows or flows[-1].date != horizon or min(amounts) < 0:
            return False
        self.amounts += amounts
        self.projections.append(Projection(horizon, tuple(flows), ratio(weighted_days, whole * YEAR, self.term_places)))
        return True

    def present_values(self, curve_rates: Floats, spreads: Floats) -> tuple[Floats, Flags]:
        """Return the bonds' worth at each row of spreads, and whether the bound on its error holds."""
        counts = np.array([len(each.flows) for each in self.projections])
        days = np.array([flow.date.toordinal() for each in self.projections for flow in each.flows])
        days -= self.today.toordinal()
        ends, rates = counts.cumsum(), curve_rates + spreads
        daily, longest = -np.log1p(rates) / YEAR, days[ends - 1]
        terms = np.array(self.amounts) * np.exp(daily.repeat(counts, axis=1) * days)
        is_bounded = (
            (rates > discounting.FLOAT_LOWEST_RATE)
            & (abs(daily) * longest < discounting.FLOAT_EXPONENT)
            & (counts <= discounting.FLOAT_FLOWS)
            & (abs(curve_rates) + abs(spreads) < _LARGEST_RATE)
            & (longest <= _LONGEST_DAYS)
        )
        return np.add.reduceat(terms, ends - counts, axis=1), is_bounded


def _fractions(spreads: Sequence[Spread]) -> Floats:
    """Return the spreads as fractions of one, in rows for the low end of the band, the price and the high end."""
    to_floats = cache(lambda spread: (float(spread.maximum), float(spread.median), float(spread.minimum)))
    return np.array(list(map(to_floats, spreads)), dtype=np.float64).T / (POINTS * 100)


def _rounded(estimates: Floats, errors: Floats | float, places: int) -> tuple[Floats, Flags]:
    """Return whole units of the last place, and whether each true value is sure to round to them."""
    scale = 10.0**places
    scaled = estimates * scale
    nearest = np.rint(scaled)
    is_clear = (abs(scaled) < EXACT_FLOATS) & (0.5 - abs(scaled - nearest) > errors * scale)
    return np.where(is_clear, nearest, 0), is_clear


def _decimals(units: Floats, places: int) -> list[Decimal]:
    unit = Decimal(1).scaleb(-places)
    return [unit * count for count in units.astype(np.int64).tolist()]
