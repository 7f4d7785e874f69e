from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest

from core.engine.decimals import exact
from market.engine.bonds import Bond, Offer, Payment
from market.engine.curve import Curve
from market.engine.enums import OfferKind, SecurityType
from market.engine.ratings import RatingHistory
from market.engine.schedule_checks import with_flaws
from tests.valuation.engine.facts import DAY, RULES, D, bond, market, quote, rated
from valuation.engine.fair_value.bond_batch import price_together, prices_at_group_spreads
from valuation.engine.fair_value.bond_model import ModelPrices
from valuation.engine.fair_value.discounting import CashFlowStream
from valuation.engine.fair_value.facts import ExpertInputs, ExpertSpread
from valuation.engine.fair_value.flows import project
from valuation.engine.fair_value.ladder import fair_value
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Spread

SPREAD = Spread(D(150), D(200), D(250))
ODDITIES = (
    {"coupon": None},
    {"coupon": None, "rate": None},
    {"coupon": D(0)},
    {"start": None},
    {"announced": DAY + timedelta(5)},
    {"principal": D(1000)},
)


def any_bond(pick, code="BOND"):
    """Most are plain, and may amortise or have an offer. Some have a row that the batch must not take for plain."""
    length, count = pick.choice([28, 91, 182, 365]), pick.randint(1, 14)
    first = DAY - timedelta(pick.choice([0, length, pick.randrange(3 * length)]))
    days = [first + timedelta(length * number) for number in range(count + 1)]
    coupons = [D(pick.randint(0, 200_000)) / 1000 for _ in range(2)]
    early = [pick.choice([D(0), D(0), D(0), D("62.505")]) for _ in range(count - 1)]
    payments = [
        Payment(end, start, D(10), pick.choice(coupons), repaid)
        for start, end, repaid in zip(days, days[1:], [*early, 1000 - sum(early, D(0))], strict=False)
    ]
    if pick.random() < 0.3:
        place = pick.randrange(count)
        payments[place] = replace(payments[place], **pick.choice(ODDITIES))
    offer = Offer(pick.choice(days) + timedelta(pick.choice([0, 0, 3])), OfferKind.PUT, cancelled=pick.random() < 0.2)
    terms = Bond(code, D(1000), tuple(payments), (offer,) * (pick.random() < 0.3), index_linked=pick.random() < 0.05)
    return with_flaws(terms) if pick.random() < 0.5 else terms


def any_day(pick):
    b1, b2, b3, *humps = (D(pick.randint(-most, most)) / 10 for most in (20_000, 5000, 5000, *[400] * 9))
    curve = Curve(DAY, b1, b2, b3, D(pick.randint(1, 900)) / 100, tuple(humps))
    places = {name: pick.randint(2, 5) for name in ("price_places", "term_places", "curve_places", "flow_places")}
    return Day(market(curve=curve), replace(RULES, **places))


@exact
def in_decimals(terms, spread, day):
    projection = project(terms, replace(bond(), bond=terms), day)
    rate = day.market.curve.exact_rate(projection.term, day.rules.curve_places)
    stream = CashFlowStream([((flow.date - DAY).days, flow.coupon + flow.principal) for flow in projection.flows])
    points = (spread.maximum, spread.median, spread.minimum)
    prices = (stream.exact_present_value(rate + each / 100, day.rules.price_places) for each in points)
    return ModelPrices(projection, spread, rate, *prices)


@pytest.mark.parametrize("seed", range(5))
def test_what_it_gives_has_the_digits_of_the_decimal_model(seed):
    pick = Random(seed)
    day = any_day(pick)
    asked = [(any_bond(pick), Spread(*sorted(D(pick.randint(-900, 4000)) for _ in range(3)))) for _ in range(60)]
    given = [(*each, prices) for each, prices in zip(asked, price_together(asked, day), strict=True) if prices]
    assert 20 < len(given) < len(asked)
    for terms, spread, prices in given:
        assert repr(prices) == repr(in_decimals(terms, spread, day))


@pytest.mark.parametrize("seed", range(3))
def test_the_ladder_gives_the_same_with_it_and_without(seed):
    pick = Random(seed)
    day, listed = any_day(pick), []
    for number in range(80):
        spread = pick.choice([None, None, ExpertSpread(DAY, D(333), observable=True)])
        facts = bond(
            *[quote(pick.randint(60, 140))] * (pick.random() < 0.5),
            code=str(number),
            type=pick.choice([SecurityType.FEDERAL_BOND, *[SecurityType.CORPORATE_BOND] * 9]),
            ratings=RatingHistory(issuer=(rated(pick.choice(["A(RU)", "BB(RU)", "C(RU)"])),)),
            expert=ExpertInputs(spread, D(pick.choice([0, 75])), pick.choice(["", "", "II", "none such"])),
        )
        listed.append(replace(facts, bond=any_bond(pick, facts.code)))
    known = prices_at_group_spreads(listed, day)
    assert len(known) > 20
    for facts in listed:
        assert repr(fair_value(facts, day, known.get(facts.code))) == repr(fair_value(facts, day))


def paying(coupon, days=365):
    return Bond("BOND", D(100), (Payment(DAY + timedelta(days), DAY, coupon=D(coupon), principal=D(100)),))


def test_a_price_on_a_rounding_boundary_is_left_to_decimals():
    at_sixty = Spread(*[D(5200)] * 3)
    half, clear = price_together([(paying("0.01"), at_sixty), (paying("0.02"), at_sixty)], Day(market(), RULES))
    assert (half, clear.price) == (None, D("62.5125"))  # the first is 62.50625


@pytest.mark.parametrize(
    ("terms", "spread", "changes"),
    [
        (paying(5), replace(SPREAD, minimum=D(-10_800)), {}),
        (paying(5), replace(SPREAD, maximum=D(30_000)), {}),
        (paying(5, days=40_000), SPREAD, {}),
        (paying(5), SPREAD, {"curve": None}),
        (paying(5), SPREAD, {"curve": Curve(DAY - timedelta(15), D(800), D(0), D(0), D(1))}),
        (paying(5), SPREAD, {"curve": Curve(DAY, D(800), D(0), D(0), D(0))}),
        (paying(5), SPREAD, {"curve": Curve(DAY, D(800), D(9000), D(-9000), D(1))}),
    ],
)
def test_it_gives_nothing_where_the_bound_on_its_error_does_not_hold(terms, spread, changes):
    assert price_together([(terms, spread)], Day(market(**changes), RULES)) == [None]
