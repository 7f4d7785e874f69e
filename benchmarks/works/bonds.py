"""The model price and the adequacy band of 3,000 bonds of 20 coupons, beside QuantLib.

Our side projects the flows, works out the term, reads the curve, and keeps the workings that explain each figure.
QuantLib is handed the three discount rates: it builds each bond and prices it three times.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise
from random import Random

import QuantLib as ql

from benchmarks.measuring import SEED, Measurement, agree, medians
from core.engine.decimals import ZERO, exact, ratio
from market.engine.bonds import Bond, Payment
from market.engine.curve import Curve
from market.engine.enums import HOME_VENUE, SecurityType
from market.engine.fx import ExchangeRates
from valuation.engine.fair_value.bond_batch import price_together
from valuation.engine.fair_value.bond_model import BondModel, ModelPrices
from valuation.engine.fair_value.facts import Facts, Market
from valuation.engine.fair_value.flows import project
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import ModelWorkings, Spread
from valuation.models import PolicyVersion

FULL, TINY = 3_000, 30  # bonds
COUPONS = 20
FACE = Decimal(1000)
DAY = date(2025, 6, 30)
HUMPS = tuple(map(Decimal, (12, -25, 31, 8, -14, 5, 2, 0, 0)))
CURVE = Curve(DAY, Decimal("1350.4"), Decimal("420.7"), Decimal("-310.2"), Decimal("1.84"), HUMPS)
SPREADS = [Spread(*map(Decimal, points)) for points in ((-50, 200, 450), (150, 400, 650), (350, 600, 850))]
# Half of the fourth decimal, to which we round and QuantLib does not, and a little for its floats.
TOLERANCE = 0.000_05 + 1e-9


@dataclass(frozen=True)
class Issue:
    bond: Bond
    facts: Facts
    spread: Spread


@dataclass(frozen=True)
class Terms:
    """The same bond, as QuantLib takes it. The coupon rate is the one that gives whole kopecks."""

    start: ql.Date
    maturity: ql.Date
    period: ql.Period
    coupon_rate: float
    discount_rates: list[float]


def issues(bonds: int) -> Iterator[Issue]:
    chance = Random(SEED)  # noqa: S311 - seeded data
    for number in range(bonds):
        length, rate = chance.choice([28, 91, 182]), Decimal(chance.randint(500, 2500)) / 100
        first, coupon = DAY - timedelta(chance.randrange(length)), ratio(FACE * rate * length, Decimal(36_500), 2)
        days = [first + timedelta(length * count) for count in range(COUPONS + 1)]
        payments = (
            Payment(end, start, rate, coupon, FACE if end == days[-1] else ZERO) for start, end in pairwise(days)
        )
        bond = Bond(f"B{number:04}", FACE, tuple(payments))
        yield Issue(bond, Facts(bond.code, SecurityType.CORPORATE_BOND, bond=bond), chance.choice(SPREADS))


@exact
def ours(listed: list[Issue], day: Day) -> list[ModelWorkings]:
    """Price the bonds as the daily run does: together, and one by one where floats leave a doubt."""
    together = price_together([(issue.bond, issue.spread) for issue in listed], day)
    return [workings_of(issue, day, known) for issue, known in zip(listed, together, strict=True)]


def workings_of(issue: Issue, day: Day, known: ModelPrices | None = None) -> ModelWorkings:
    """Value a bond by the model, as the ladder does when its quoted price fails the adequacy test."""
    model = BondModel(known.projection if known else project(issue.bond, issue.facts, day), day, known)
    model.band(issue.spread)
    model.price(issue.spread.median)
    return model.workings


def terms_of(issue: Issue, curve_rate: Decimal) -> Terms:
    first, last, spread = issue.bond.payments[0], issue.bond.payments[-1], issue.spread
    length = (issue.bond.payments[1].date - first.date).days
    return Terms(
        ql.Date.from_date(first.start),
        ql.Date.from_date(last.date),
        ql.Period(length // 7, ql.Weeks),  # in days, it would walk the calendar and take several times as long
        float(issue.bond.coupon(first) / FACE) * 365 / length,
        [float(curve_rate + points / 100) / 100 for points in (spread.maximum, spread.median, spread.minimum)],
    )


def theirs(all_terms: list[Terms]) -> list[list[float]]:
    today = ql.Settings.instance().evaluationDate = ql.Date.from_date(DAY)
    basis, calendar, face, prices = ql.Actual365Fixed(), ql.NullCalendar(), float(FACE), []
    conventions = (calendar, ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Forward, False)
    for terms in all_terms:
        schedule = ql.Schedule(terms.start, terms.maturity, terms.period, *conventions)
        bond = ql.FixedRateBond(0, face, schedule, [terms.coupon_rate], basis, ql.Unadjusted)
        percents = (bond.dirtyPrice(rate, basis, ql.Compounded, ql.Annual, today) for rate in terms.discount_rates)
        prices.append([percent * face / 100 for percent in percents])
    return prices


def check(workings: list[ModelWorkings], prices: list[list[float]]) -> None:
    for own, (low, price, high) in zip(workings, prices, strict=True):
        pairs = [(own.band.low, low), (own.price, price), (own.band.high, high)] if own.band else []
        close = [mine is not None and abs(float(mine) - other) <= TOLERANCE for mine, other in pairs]
        agree(f"The prices {pairs}", close, [True] * 3)


def valuation_day() -> Day:
    market = Market(DAY, {HOME_VENUE: (DAY,)}, ExchangeRates(DAY, ()), curve=CURVE)
    return Day(market, PolicyVersion.objects.in_force(DAY).get().rules())


def run(bonds: int) -> Iterator[Measurement]:
    day, listed = valuation_day(), list(issues(bonds))
    workings = ours(listed, day)
    agree("The bonds priced one by one", workings, [exact(workings_of)(issue, day) for issue in listed])
    terms = [terms_of(issue, own.curve_rate) for issue, own in zip(listed, workings, strict=True)]
    check(workings, theirs(terms))
    own, peer = medians(lambda: ours(listed, day), lambda: theirs(terms), runs=9)
    yield Measurement(
        f"Model price and adequacy band of {bonds:,} bonds of {COUPONS} coupons",
        f"{own / bonds * 1e6:.0f} µs a bond",
        f"QuantLib, {peer / bonds * 1e6:.0f} µs a bond",
        own / peer,
        at_most=1,
    )
