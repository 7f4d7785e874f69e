import random
from dataclasses import replace
from datetime import timedelta

import pytest

from core.engine.decimals import exact
from market.engine.bonds import Offer
from market.engine.enums import OfferKind, SecurityType
from tests.valuation.engine import facts as f
from tests.valuation.engine.facts import D, bond, dated, quote, share, year, yearly
from valuation.engine.fair_value.bond_yield import BondYield, bond_yield
from valuation.engine.fair_value.discounting import growth
from valuation.engine.fair_value.facts import ExpertInputs
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.yields import solve

FEDERAL = SecurityType.FEDERAL_BOND


def found(facts, **market):
    result = bond_yield(facts, f.value(facts, **market), Day(f.market(**market), f.RULES))
    return result.stop.code if result.stop else (str(result.percent), result.duration)


def appraised(value, **changes):
    return bond(appraisal=dated(value), **changes)


@pytest.mark.parametrize(
    ("repaid", "percent"),
    [
        ("1100.05", "10.01"),
        ("1100.04999999999", "10.00"),
        ("989.95", "-1.01"),
        ("989.95000000001", "-1.00"),
        ("999.99", "0.00"),
        ("1000", "0.00"),
    ],
)
def test_a_yield_on_a_half_rounds_away_from_zero(repaid, percent):
    assert str(solve([(365, D(repaid))], D(1000)).rounded_percent) == percent


def test_a_duration_on_a_half_rounds_up():
    assert solve([(365, D(110)), (730, D(121))], D(200))[:2] == (10, D("547.5"))
    assert solve([(365, D(110)), (730, D(121))], D(200)).whole_days == 548


@pytest.mark.parametrize("seed", range(40))
@exact
def test_the_flows_at_the_yield_are_worth_the_value(seed):
    chance = random.Random(seed)
    days = sorted(chance.sample(range(1, chance.choice([40, 2000, 36_500])), chance.randint(1, 30)))
    flows = [(each, D(chance.randint(1, 10**6)) / 100) for each in days]
    percent = D(chance.choice([chance.randint(-9999, 0), chance.randint(0, 5000), chance.randint(0, 10**9)])) / 100
    worth = [amount / growth(percent, each) for each, amount in flows]

    solution = solve(flows, sum(worth))

    assert solution.percent == percent
    assert abs(solution.days - sum(d * w for d, w in zip(days, worth, strict=True)) / sum(worth)) < D("1e-19")


@pytest.mark.parametrize(
    ("facts", "figures"),
    [
        (bond(), ("10.00", 697)),  # (365 × 100 / 1.1 + 730 × 1100 / 1.21) / 1000
        (bond(quote(100), type=FEDERAL), ("10.00", 697)),
        (appraised(1000, currency="USD"), ("10.00", 697)),
        (appraised(1000, offers=(Offer(year(1), OfferKind.PUT),)), ("10.00", 365)),
        (appraised(1250, payments=yearly(0)), ("-20.00", 365)),
        (appraised(10, payments=yearly(0), spells=f.in_default(year(-1))), ("9900.00", 365)),
        (appraised(1000, payments=yearly(8, None), coupon_index="KEY_RATE", coupon_margin=D("1.5")), ("8.00", 703)),
        (appraised(1030, payments=yearly(3), indexed_face=1000), ("4.85", 365)),  # 1050 of face and 30 of coupon
        (appraised(1100, payments=yearly(0, first=year(-1) + timedelta(1))), ("-100.00", 1)),
    ],
)
def test_yield_and_duration_are_those_of_the_models_flows(facts, figures):
    assert found(facts) == figures


def test_a_quoted_bond_needs_neither_curve_nor_spreads():
    assert found(bond(quote(100), type=FEDERAL), curve=None, indicators={"RUGBITR3Y": None}) == ("10.00", 697)


@pytest.mark.parametrize(
    ("facts", "why"),
    [
        (bond(currency="USD"), "yield_needs_value"),
        (bond(spells=f.in_default()), "yield_needs_value"),
        (bond(payments=yearly(10, first=year(-1))), "yield_needs_flows"),
        (appraised(900, payments=yearly(10, 10, principal={9: 0})), "no_horizon"),
        (appraised(900, payments=yearly(8, None), coupon_index="SOFR"), "no_indicator"),
        (appraised(10, payments=yearly(0, first=year(-1) + timedelta(1))), "yield_too_high"),
        # These two name no flaws, as in evidence from before schedules were checked.
        (appraised(900, payments=yearly(10, 10, principal={2: 400})), "principal_differs"),
        (bond(payments=yearly(10, 10, 10)[::2]), "periods_apart"),
    ],
)
def test_a_bond_without_a_yield_says_why(facts, why):
    assert found(facts) == why


def test_a_share_has_no_yield_and_needs_no_reason():
    facts = replace(share(), expert=ExpertInputs(value=dated(7)))
    assert bond_yield(facts, f.value(facts), Day(f.market(), f.RULES)) == BondYield()
