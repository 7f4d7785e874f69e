"""Worked by hand. The curve is flat at 8%, and a bond of group I is discounted at 10%."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from core.engine.dates import Series
from market.engine.bonds import Offer, Payment
from market.engine.curve import Curve
from market.engine.enums import OfferKind, SecurityType
from tests.valuation.engine.facts import (
    DAY,
    FLAT_8,
    INDICATORS,
    RULES,
    SATURDAY,
    D,
    bond,
    dated,
    price,
    quote,
    value,
    year,
    yearly,
)
from valuation.engine.fair_value.facts import ExpertInputs, ExpertSpread, Forecast

AT_8 = D("1035.6653")  # 100 / 1.08 + 1100 / 1.08²
AT_11 = D("982.8748")  # 100 / 1.11 + 1100 / 1.11²
THEN_PAYING_8 = D("983.4711")  # 100 / 1.1 + 1080 / 1.1²
CPI_4 = (Forecast("CPI", None, D(4)),)


def projection(facts, day=DAY, **market_changes):
    return value(facts, day, **market_changes).workings.projection


def amounts(facts, **market_changes):
    return [(flow.coupon, flow.principal) for flow in projection(facts, **market_changes).flows]


def rates(facts, day=DAY, **market_changes):
    return [flow.rate for flow in projection(facts, day, **market_changes).flows]


class TestFlows:
    def test_amortisation_shortens_the_term_and_the_coupons(self):
        amortising = bond(payments=yearly(10, None, principal={1: 400, 2: 600}))
        assert amounts(amortising) == [(100, 400), (60, 600)]
        assert projection(amortising).term == D("1.6")  # 0.4 × 1 + 0.6 × 2

    def test_what_is_due_on_the_date_is_left_out(self):
        amortising = bond(payments=yearly(10, 10, principal={1: 400, 2: 600}))
        assert price(amortising, year(1)) == ("2.C", 600)  # 660 / 1.1
        assert projection(amortising, year(1)).term == 1

    def test_an_offer_between_coupon_dates_pays_accrued_interest(self):
        with_put = bond(offers=(Offer(year(1) + timedelta(73), OfferKind.PUT),))
        assert amounts(with_put) == [(100, 0), (20, 1000)]  # 100 × 73 / 365
        assert projection(with_put).term == D("1.2")
        assert price(with_put) == ("2.C", D("1000.6735"))  # 100 / 1.1 + 1020 / 1.1^1.2

    def test_an_offer_inside_an_unannounced_period_accrues_the_estimate_on_what_is_left(self):
        payments = yearly(10, None, principal={1: 400, 2: 600})
        floater = bond(
            payments=payments, coupon_index="KEY_RATE", offers=(Offer(year(1) + timedelta(73), OfferKind.CALL),)
        )
        assert amounts(floater) == [(100, 400), (D("7.80"), 600)]  # 600 × 6.5% × 73 / 365

    @pytest.mark.parametrize(
        ("offer", "years"),
        [
            (Offer(year(1), OfferKind.MANDATORY), 1),
            (Offer(year(1), OfferKind.AGREED, whole_issue=True), 1),
            (Offer(year(1), OfferKind.AGREED), 2),
            (Offer(year(1), OfferKind.PUT, cancelled=True), 2),
            (Offer(DAY, OfferKind.PUT), 2),
        ],
    )
    def test_which_offers_end_the_flows(self, offer, years):
        assert amounts(bond(offers=(offer,))) == [(100, 0), (100, 1000)][-years:]

    def test_a_day_off_is_discounted_from_itself(self):
        assert price(bond(), SATURDAY) == ("2.C", D("1000.7837"))  # 1000 × 1.1^(3 / 365)

    def test_a_bond_with_no_end_has_no_model_price(self):
        assert price(bond(payments=yearly(10, 10, principal={1: 0}))) == "no_horizon"

    def test_a_bond_with_no_end_takes_an_appraisal_or_a_judgement_even_if_it_is_quoted(self):
        perpetual = {"payments": yearly(10, 10, principal={1: 0})}
        assert price(bond(quote(100), **perpetual)) == "no_horizon"
        assert price(bond(quote(100), appraisal=dated(900), **perpetual)) == ("3.A", 900)
        assert price(bond(expert=ExpertInputs(value=dated(800)), **perpetual)) == ("3.C", 800)

    @pytest.mark.parametrize(("age", "expected"), [(14, ("2.C", 1000)), (15, "no_curve")])
    def test_a_curve_serves_for_fourteen_days(self, age, expected):
        assert price(bond(), curve=Curve(DAY - timedelta(age), FLAT_8, D(0), D(0), D(1))) == expected


def test_the_rules_set_the_decimals_of_the_curve_rate_and_of_the_spread():
    rules = replace(RULES, curve_places=3, spreads=replace(RULES.spreads, places=1))
    market = {
        "curve": Curve(DAY, D(800), D(0), D(0), D(1)),
        "indicators": {"RUGBITR3Y": D(INDICATORS["RUGBITR3Y"]) + D("0.004")},
    }
    shipped, finer = (value(bond(), DAY, each, **market).workings for each in (RULES, rules))
    assert (shipped.curve_rate, shipped.spread) == (D("8.33"), 200)  # e^0.08 is 1.083287
    assert (finer.curve_rate, finer.spread) == (D("8.329"), D("199.6"))


class TestUnknownCoupons:
    def test_a_floater_takes_its_index_plus_the_margin(self):
        floater = bond(payments=yearly(10, None), coupon_index="KEY_RATE", coupon_margin=D("1.5"))
        assert price(floater) == ("2.C", THEN_PAYING_8)
        assert price(floater, indicators={"KEY_RATE": None}) == "no_indicator"

    @pytest.mark.parametrize(("index", "rate"), [("KEY_RATE", "4.25"), ("CPI", "3.5"), ("GDP", "2.5")])
    def test_the_multiplier_applies_to_the_index_and_not_to_the_margin(self, index, rate):
        floater = bond(payments=yearly(10, None), coupon_index=index, coupon_multiplier=D("0.5"), coupon_margin=D(1))
        assert rates(floater, forecasts=(Forecast("GDP", None, D(3)),)) == [10, D(rate)]

    @pytest.mark.parametrize(("floor", "cap", "rate"), [(9, None, 9), (None, 7, 7), (0, 0, 0), (7, 9, 8)])
    def test_a_floater_stays_within_its_floor_and_cap(self, floor, cap, rate):
        bounds = {name: D(each) for name, each in (("coupon_floor", floor), ("coupon_cap", cap)) if each is not None}
        floater = bond(payments=yearly(10, None), coupon_index="KEY_RATE", coupon_margin=D("1.5"), **bounds)
        assert rates(floater) == [10, rate]

    def test_any_other_takes_the_last_known_rate(self):
        assert rates(bond(payments=yearly(10, 12, None, None))) == [10, 12, 12, 12]
        assert price(bond(payments=yearly(None, None))) == "no_last_rate"

    def test_the_last_known_rate_may_be_that_of_a_first_coupon_with_no_start(self):
        assert price(bond(payments=(Payment(DAY, rate=D(10), coupon=D(100)), *yearly(None, None)))) == ("2.C", 1000)

    def test_a_coupon_given_in_money_implies_its_rate(self):
        first, second = yearly(None, None)
        assert amounts(bond(payments=(replace(first, coupon=D(85)), second))) == [(85, 0), (85, 1000)]

    def test_a_gdp_forecast_puts_the_price_in_level_three(self):
        linked = bond(payments=yearly(10, None), coupon_index="GDP", coupon_margin=D(5))
        forecasts = (Forecast("GDP", 2021, D(9)), Forecast("GDP", 2022, D(3)), Forecast("GDP", 2023, D(9)))
        assert price(linked, forecasts=forecasts) == ("3.B", THEN_PAYING_8)
        assert price(linked) == "no_forecast"

    def test_a_forecast_beyond_the_horizon_is_not_used(self):
        linked = bond(payments=yearly(10, None), coupon_index="GDP", offers=(Offer(year(1), OfferKind.PUT),))
        assert price(linked) == ("2.C", 1000)

    @pytest.mark.parametrize(
        ("announced", "applies"),
        [
            (date(2022, 8, 1), year(1)),  # the nearest period starts after it
            (date(2022, 10, 4), date(2022, 10, 4)),  # the nearest has begun, but nothing later is ever used
            (date(2023, 8, 1), year(2)),  # the nearest is its own
        ],
    )
    def test_a_new_rate_applies_from_the_period_nearest_to_its_announcement(self, announced, applies):
        *known, last = yearly(10, 10, 12)
        reset = bond(payments=(*known, replace(last, announced=announced)))
        assert (rates(reset, applies - timedelta(1))[-1], rates(reset, applies)[-1]) == (10, 12)


class TestInflation:
    """Implied inflation is 5%: the curve's 8%, less the reference bond's real 3%."""

    def test_an_index_linked_face_grows_from_flow_to_flow(self):
        linker = bond(payments=yearly("2.5", "2.5"), indexed_face=1200, type=SecurityType.FEDERAL_BOND)
        # The face is 1260 and then 1323. Each coupon is 2.5% of the face at its period's start.
        assert amounts(linker) == [(30, 0), (D("31.50"), 1323)]
        assert price(linker) == ("2.C", D("1189.0432"))  # 30 / 1.08 + 1354.50 / 1.08²

    def test_a_running_period_with_no_face_loaded_for_its_start_takes_todays_and_says_so(self):
        linker = bond(payments=yearly(10, first=DAY - timedelta(73)), indexed_face=1200)
        assert amounts(linker)[0][0] == 120
        assert "todays_face" in [note.code for note in projection(linker).forecasts]

    @pytest.mark.parametrize(("age", "coupon"), [(14, 110), (15, 120)])
    def test_a_face_from_long_before_the_periods_start_does_not_pass_for_it(self, age, coupon):
        start = DAY - timedelta(73)
        linker = bond(payments=yearly(10, first=start), indexed_face=1200)
        faces = Series.of([(start - timedelta(age), D(1100)), (DAY, D(1200))])
        assert amounts(replace(linker, bond=replace(linker.bond, indexed_faces=faces)))[0][0] == coupon

    def test_indexation_plays_no_part_in_the_term(self):
        linker = bond(payments=yearly(2, 2, principal={1: 500, 2: 500}), indexed_face=1200)
        assert amounts(linker) == [(24, 630), (D("12.60"), D("661.50"))]
        assert projection(linker).term == D("1.5")

    def test_a_quote_applies_to_the_indexed_face(self):
        payments = yearly("2.5", "2.5", first=DAY - timedelta(73))
        linker = bond(quote(90), payments=payments, indexed_face=1200, type=SecurityType.FEDERAL_BOND)
        assert price(linker) == ("1.A", 1086)  # 1080 + 1200 × 2.5% × 73 / 365

    def test_an_old_indexed_face_is_shown_as_old(self):
        linker = bond(indexed_face=1200)
        assert not value(linker).warnings
        assert [note.dates for note in value(linker, SATURDAY).warnings] == [{"date": DAY, "needed": SATURDAY}]

    def test_implied_inflation_reads_the_curve_at_the_reference_bonds_term(self):
        # 700 days are 1.9178 years. G = 900 − 200 × (1 − e^−1.9178) / 1.9178 = 811.04, and e^0.081104 = 1.0845.
        sloping = Curve(DAY, D(900), D(-200), D(0), D(1))
        assert rates(bond(payments=yearly(10, None), coupon_index="CPI"), curve=sloping) == [10, D("5.45")]

    def test_the_funds_forecast_takes_over_after_the_reference_bonds_last_year(self):
        linked = bond(payments=yearly(10, None, None, None), coupon_index="CPI", coupon_margin=D(1))
        assert rates(linked, forecasts=CPI_4) == [10, 6, 6, 5]
        assert price(linked) == "no_forecast"

    @pytest.mark.parametrize(("maturity", "kind"), [(2027, "2.C"), (2028, "3.B")])
    def test_the_funds_forecast_is_unobservable_for_a_bond_due_after_2027(self, maturity, kind):
        linker = bond(payments=yearly(*[2] * (maturity - DAY.year)), indexed_face=1200)
        assert value(linker, forecasts=CPI_4).type == kind


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"type": SecurityType.FEDERAL_BOND}, ("2.C", AT_8)),
        ({"expert": ExpertInputs(premium=D(100))}, ("2.C", AT_11)),
        ({"expert": ExpertInputs(group="II")}, ("2.C", D("966.1990"))),  # 100 / 1.12 + 1100 / 1.12²
        ({"expert": ExpertInputs(group="IV")}, "no_such_group"),
        ({"expert": ExpertInputs(ExpertSpread(DAY, D(300), True), premium=D(100))}, ("2.C", AT_11)),
        ({"expert": ExpertInputs(ExpertSpread(DAY, D(300), True)), "type": SecurityType.FEDERAL_BOND}, ("2.C", AT_11)),
        ({"expert": ExpertInputs(ExpertSpread(date(2021, 8, 15), D(300), False))}, ("3.B", AT_11)),
        ({"expert": ExpertInputs(ExpertSpread(date(2021, 8, 14), D(300), False))}, ("2.C", 1000)),
    ],
)
def test_the_credit_spread(changes, expected):
    assert price(bond(**changes)) == expected


def test_an_expert_spread_needs_no_index_yields():
    assert price(bond(expert=ExpertInputs(ExpertSpread(DAY, D(0), True))), indicators={"RUGBITR3Y": None}) == (
        "2.C",
        AT_8,
    )
