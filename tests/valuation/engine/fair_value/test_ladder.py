from dataclasses import replace
from datetime import date, timedelta

import pytest

from market.engine.bonds import Offer
from market.engine.enums import OfferKind, SecurityType
from market.engine.fx import ExchangeRates
from market.engine.splits import Split
from tests.valuation.engine.facts import (
    DAY,
    RULES,
    SATURDAY,
    D,
    ago,
    bond,
    dated,
    in_default,
    price,
    quote,
    share,
    thin,
    trading_days,
    value,
    vendor,
    yearly,
)
from valuation.engine.fair_value.facts import ExpertInputs, ExpertSpread
from valuation.engine.impairment import Cause, ImpairmentPeriod, impairment_on
from valuation.engine.rules import Rung

NO_VALUE = "needs_appraisal"
BANKRUPT = (ImpairmentPeriod(Cause.BANKRUPT, DAY),)
DUE_TODAY = yearly(10, 10, principal={1: 400, 2: 600}, first=date(2019, 9, 15))


class TestActiveMarket:
    @pytest.mark.parametrize(
        ("market_price", "expected"),
        [(98, ("1.A", 98)), (101, ("1.A", 101)), ("97.99", ("1.B", 98)), ("101.01", ("1.C", D("99.5")))],
    )
    def test_the_price_is_held_to_the_bid_and_the_offer(self, market_price, expected):
        assert price(share(quote(market_price, last_bid=98, last_offer=101))) == expected

    @pytest.mark.parametrize(
        ("changes", "failed"),
        [
            ({"last_bid": 95}, ()),
            ({"last_bid": "94.9999"}, ("spread",)),
            ({"last_bid": "100.01"}, ("spread",)),
            ({"trades": 9}, ("trades",)),
            ({"turnover": "499999.99"}, ("turnover",)),
            ({"last_offer": None}, ("prices",)),
            ({"market_price2": None}, ("prices",)),
        ],
    )
    def test_each_bound_is_inclusive(self, changes, failed):
        assert value(share(quote(100, **changes))).markets[0].failed == failed

    @pytest.mark.parametrize(("traded", "kind"), [(ago(9), "1.A"), (ago(10), "2.A"), (date(2021, 9, 11), "2.A")])
    def test_trades_count_on_the_last_ten_trading_days_only(self, traded, kind):
        assert price(share(quote(90, traded), thin(100))) == (kind, 100)

    def test_a_day_off_takes_fridays_price_with_its_own_accrued_interest(self):
        friday = quote(101, date(2021, 9, 17), accrued="0.55")
        assert price(bond(friday), friday.date) == ("1.A", D("1010.55"))
        assert price(bond(friday), SATURDAY) == ("1.A", D("1010.82"))  # 100 × 3 / 365

    def test_a_mid_price_from_before_an_amortisation_is_rounded(self):
        payments = yearly(10, 10, principal={1: "666.67", 2: "333.33"}, first=date(2020, 9, 18))
        friday = quote(101, date(2021, 9, 17), last_bid="100.001", last_offer="100.002")
        # 333.33 × 100.0015% = 333.33499995
        assert price(bond(friday, payments=payments), SATURDAY) == ("1.C", D("333.3350"))


class TestAdequacy:
    """At 8% + 450 points, 100 / 1.125 + 1100 / 1.125² = 958.0247. At 8% − 50 points it is 1044.8891."""

    @pytest.mark.parametrize(
        ("percent", "kind"), [("95.80247", "1.A"), ("95.80246", "2.C"), ("104.48891", "1.A"), ("104.48892", "2.C")]
    )
    def test_the_band_is_inclusive(self, percent, kind):
        result = value(bond(quote(percent)))
        assert (result.type, result.failed_adequacy) == (kind, kind == "2.C")

    def test_an_active_market_that_fails_leads_to_the_vendor_not_to_an_older_price(self):
        failing = bond(thin(100, ago(1)), quote(50))
        assert price(replace(failing, vendor_prices=vendor("NSD", 99))) == ("2.B", 990)
        assert price(replace(failing, vendor_prices=vendor("NSD", 50))) == ("2.C", 1000)

    def test_only_the_latest_price_is_tried(self):
        assert price(bond(thin(99, ago(2)), thin(50, ago(1)))) == ("2.C", 1000)

    def test_a_premium_shifts_the_band_and_an_expert_spread_does_not(self):
        assert price(bond(quote(95), expert=ExpertInputs(premium=D(100)))) == ("1.A", 950)
        assert value(bond(quote(95), expert=ExpertInputs(ExpertSpread(DAY, D(500), True)))).failed_adequacy

    @pytest.mark.parametrize(
        "exempt",
        [
            {"type": SecurityType.FEDERAL_BOND},
            {"spells": in_default()},
            {"offers": (Offer(date(2022, 3, 14), OfferKind.PUT),)},
        ],
    )
    def test_an_exempt_bond_needs_no_curve(self, exempt):
        assert price(bond(quote(50), **exempt), curve=None) == ("1.A", 500)

    @pytest.mark.parametrize(
        "tested", [{"type": SecurityType.REGIONAL_BOND}, {"offers": (Offer(date(2022, 3, 15), OfferKind.PUT),)}]
    )
    def test_a_regional_bond_is_tested_and_so_is_a_horizon_of_just_six_months(self, tested):
        assert value(bond(quote(50), **tested)).failed_adequacy


class TestBelowLevelOne:
    def test_each_rung_outranks_the_next(self):
        nsd, judged = vendor("NSD", 97), ExpertInputs(value=dated(500))
        assert price(bond(quote(99), appraisal=dated(700), vendor_prices=nsd, expert=judged)) == ("1.A", 990)
        assert price(bond(thin(99), appraisal=dated(700), vendor_prices=nsd, expert=judged)) == ("3.A", 700)
        assert price(bond(thin(99), vendor_prices=nsd, expert=judged)) == ("2.A", 990)
        assert price(bond(vendor_prices=nsd, expert=judged)) == ("2.B", 970)
        assert price(bond(expert=judged)) == ("2.C", 1000)
        assert price(share(expert=judged)) == ("3.C", 500)
        assert price(share()) == NO_VALUE

    def test_the_order_is_the_funds_to_set(self):
        rules = replace(RULES, ladder=(Rung.MODEL, Rung.RECENT_PRICE))
        assert price(bond(thin(99)), rules=rules) == ("2.C", 1000)

    def test_a_bond_looks_back_thirty_trading_days(self):
        assert price(bond(thin(99, ago(29)))) == ("2.A", 990)
        assert price(bond(thin(99, ago(30)))) == ("2.C", 1000)

    def test_an_old_price_applies_to_todays_face(self):
        payments = yearly(10, 10, principal={1: 400, 2: 600}, first=date(2020, 9, 15))
        assert price(bond(thin(99, ago(3), accrued=98), payments=payments)) == ("2.A", 594)

    @pytest.mark.parametrize("prices", [vendor("BGN", 97), vendor("NSD", 97, ago(1))])
    def test_another_vendor_or_another_day_gives_nothing(self, prices):
        assert price(bond(vendor_prices=prices)) == ("2.C", 1000)

    def test_an_appraisal_lasts_six_months(self):
        assert price(share(appraisal=dated(7, date(2021, 3, 15)))) == ("3.A", 7)
        assert price(share(appraisal=dated(7, date(2021, 3, 14)))) == NO_VALUE

    def test_an_appraisal_and_a_judgement_follow_a_split(self):
        splits = (Split(ago(1), D(10)),)
        assert price(share(appraisal=dated(70, ago(2)), splits=splits)) == ("3.A", 7)
        assert price(share(appraisal=dated(70, ago(1)), splits=splits)) == ("3.A", 70)
        assert price(share(expert=ExpertInputs(value=dated(70, date(2015, 1, 1))), splits=splits)) == ("3.C", 7)


class TestAdjustedPrice:
    def test_the_last_price_moves_with_the_index(self):
        index = {"IMOEX": {ago(10): 3000}}
        assert price(share(thin(100, ago(10))), indicators=index) == ("2.D", D("133.33333333"))
        assert price(share(thin(100, ago(11)))) == NO_VALUE

    def test_it_starts_from_the_price_that_the_ladder_gave_that_day(self):
        assert price(share(quote(90, ago(2), last_bid=98, last_offer=100))) == ("2.D", 98)
        assert price(share(thin(90, ago(2)), vendor_prices=vendor("NSD", 95, ago(1)))) == ("2.D", 95)

    def test_it_follows_a_consolidation(self):
        assert price(share(thin(100, ago(2)), splits=(Split(DAY, D("0.2")),))) == ("2.D", 500)

    def test_a_day_off_counts_back_from_friday(self):
        index = {"IMOEX": {date(2021, 9, 17): 4400}}
        assert price(share(thin(100, date(2021, 9, 3))), SATURDAY, indicators=index) == ("2.D", 110)

    def test_a_fund_unit_is_not_adjusted(self):
        assert price(share(thin(100, ago(1)), type=SecurityType.FUND_UNIT)) == NO_VALUE


class TestImpairment:
    def test_bankruptcy_outranks_an_active_market(self):
        assert price(share(quote(100), spells=BANKRUPT, appraisal=dated(7))) == ("3.C", 0)
        assert price(share(quote(100, ago(1)), spells=BANKRUPT), ago(1)) == ("1.A", 100)

    @pytest.mark.parametrize("security", [bond, share])
    def test_only_the_days_own_price_counts(self, security):
        assert value(security(thin(40), spells=in_default())).type == "2.A"
        assert price(security(thin(40, ago(1)), spells=in_default())) == ("3.C", 0)
        assert price(security(spells=in_default(), expert=ExpertInputs(value=dated(300)))) == ("3.C", 300)

    def test_it_is_over_on_the_day_that_it_ends(self):
        assert price(bond(spells=in_default(ago(5), until=DAY))) == ("2.C", 1000)

    def test_an_earlier_appraisal_is_void_while_it_lasts(self):
        assert price(share(appraisal=dated(7, ago(6)), spells=in_default(ago(5)))) == ("3.C", 0)
        assert price(share(appraisal=dated(7, ago(5)), spells=in_default(ago(5)))) == ("3.A", 7)
        assert price(share(appraisal=dated(7, ago(6)), spells=in_default(ago(5), DAY))) == ("3.A", 7)

    def test_spells_that_touch_are_one(self):
        proceedings = ImpairmentPeriod(Cause.BANKRUPTCY_PROCEEDINGS, ago(3))
        assert impairment_on(DAY, [*in_default(ago(9), ago(3)), proceedings]).since == ago(9)
        assert impairment_on(DAY, [*in_default(ago(9), ago(4)), proceedings]).since == ago(3)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ("3.C", 600)),
        ({"received": D(250)}, ("3.C", 350)),
        ({"payments": (DUE_TODAY[0], replace(DUE_TODAY[1], paid=DAY))}, ("3.C", 0)),
        ({"payments": (DUE_TODAY[0], replace(DUE_TODAY[1], paid=SATURDAY))}, ("3.C", 600)),
        ({"spells": in_default()}, ("3.C", 0)),
        ({"spells": in_default(), "expert": ExpertInputs(value=dated(100))}, ("3.C", 100)),
        ({"appraisal": dated(200), "expert": ExpertInputs(value=dated(100))}, ("3.A", 200)),
    ],
)
def test_a_bond_on_its_maturity_ignores_the_market(changes, expected):
    assert price(bond(quote(99), **{"payments": DUE_TODAY} | changes)) == expected


def abroad(security=share, home=(), currency="USD", **venues):
    quotes = {venue: (each,) for venue, each in venues.items()} | ({"MOEX": home} if home else {})
    return replace(security(), foreign=True, currency=currency, quotes=quotes)


class TestSecondAlgorithm:
    def test_the_main_market_is_the_active_one_with_most_units_before_the_date(self):
        quotes = {
            "LSE": (thin(1, DAY - timedelta(30), volume=20), quote(11, market_price2=1)),
            "NYSE": (thin(1, ago(1), volume=19), quote(12, volume=1000)),
            "TSX": (thin(1, DAY - timedelta(33), volume=1000), quote(13)),
            "XETRA": (thin(14, ago(1), volume=1000),),
        }
        foreign = replace(abroad(), quotes=quotes)
        assert price(foreign) == ("1.A", 11)
        listed = replace(RULES, activity=replace(RULES.activity, venues=("NYSE", "TSX")))
        assert price(foreign, rules=listed) == ("1.A", 12)

    def test_turnover_is_converted(self):
        assert price(abroad(LSE=quote(11, turnover=6250))) == ("1.A", 11)
        assert price(abroad(LSE=quote(11, turnover="6249.99"))) == NO_VALUE

    def test_over_the_counter_is_never_active(self):
        assert price(abroad(OTC=quote(11))) == NO_VALUE

    def test_a_venue_may_have_a_calendar_of_its_own(self):
        calendars = {"MOEX": trading_days(), "LSE": trading_days(ago(1))}
        assert price(abroad(LSE=quote(11, ago(1))), trading_days=calendars) == ("1.A", 11)

    def test_a_dollar_bond_ignores_the_home_exchange_and_has_no_model(self):
        eurobond = bond(quote(99), currency="USD")
        assert price(eurobond) == NO_VALUE
        assert price(replace(eurobond, vendor_prices=vendor("BGN", 50) | vendor("NSD", 99))) == ("2.B", 500)

    @pytest.mark.parametrize(
        ("home", "elsewhere", "vendors", "algorithm", "expected"),
        [
            (quote(99), quote(98), {}, 1, ("1.A", 990)),
            (thin(99), quote(98), {}, 2, ("1.A", 980)),
            (thin(99), thin(98), vendor("NSD", 96) | vendor("BGN", 97), 2, ("2.B", 970)),
            (thin(99), quote(50), vendor("BGN", 50), 2, ("2.C", 1000)),  # 100 / 1.1 + 1100 / 1.1²
        ],
    )
    def test_a_foreign_issuers_rouble_bond(self, home, elsewhere, vendors, algorithm, expected):
        result = value(replace(abroad(bond, (home,), "RUB", LSE=elsewhere), vendor_prices=vendors))
        assert (result.algorithm, (result.type, result.value)) == (algorithm, expected)

    @pytest.mark.parametrize(("kind", "algorithm"), [(SecurityType.ORDINARY, 1), (SecurityType.FUND_UNIT, 2)])
    def test_an_active_home_market_brings_a_foreign_share_home_but_not_a_fund_unit(self, kind, algorithm):
        assert value(share(quote(99), foreign=True, type=kind)).algorithm == algorithm

    def test_another_states_bond_is_not_federal(self):
        foreign = bond(quote(99), foreign=True, sovereign=True, type=SecurityType.FEDERAL_BOND)
        assert price(foreign) == ("2.C", 1000)


class TestMissingData:
    def test_a_day_with_no_quotes_stops_only_what_the_market_decides(self):
        assert price(bond(appraisal=dated(7)), unquoted=(DAY,)) == "no_quotes"
        assert price(share(spells=BANKRUPT), unquoted=(DAY,)) == ("3.C", 0)
        assert price(bond(payments=DUE_TODAY), unquoted=(DAY,)) == ("3.C", 600)
        assert price(abroad(LSE=quote(11)), unquoted=(DAY,), quoted_abroad=True) == ("1.A", 11)

    def test_an_earlier_day_with_no_quotes_stops_a_price_only_if_it_could_change_it(self):
        def without(day, facts):
            return price(facts, unquoted=(ago(day),))

        assert [without(day, bond(thin(99, ago(20)))) for day in (19, 21)] == ["no_quotes", ("2.A", 990)]
        assert [without(day, bond()) for day in (29, 30)] == ["no_quotes", ("2.C", 1000)]
        assert [without(day, share(quote(5, trades=9))) for day in (9, 10)] == ["no_quotes", ("2.A", 5)]
        assert without(1, share(quote(5))) == ("1.A", 5)
        assert without(1, share(quote(5, ago(2)))) == "no_quotes"

    def test_a_deposit_certificate_needs_no_quotes(self):
        assert price(bond(type=SecurityType.DEPOSIT_CERTIFICATE), unquoted=(ago(1), DAY)) == ("2.C", 1000)

    def test_a_missing_yield_stops_only_the_groups_that_read_it(self):
        gap = {"RUCBITRB3Y": {ago(19): None}}
        assert price(bond(), indicators=gap) == ("2.C", 1000)
        stop = value(bond(expert=ExpertInputs(group="II", value=dated(1))), indicators=gap).stop
        assert (stop.names, stop.dates) == ({"code": "RUCBITRB3Y"}, {"date": ago(19)})

    def test_a_missing_rate_matters_only_where_turnover_decides(self):
        assert price(abroad(LSE=quote(11)), rates=ExchangeRates(DAY)) == "no_rate"
        quiet = replace(abroad(LSE=thin(11)), vendor_prices=vendor("BGN", 12))
        assert price(quiet, rates=ExchangeRates(DAY)) == ("2.B", 12)

    def test_an_adjusted_price_needs_the_index_of_both_days(self):
        assert price(share(thin(100, ago(2))), indicators={"IMOEX": {ago(2): None}}) == "no_indicator"
