"""Spreads over the curve, their warnings, and bonds in other currencies that trade at home."""

from dataclasses import replace
from datetime import timedelta

import pytest

from core.engine.notes import CannotCalculate, Note
from market.engine.curve import Curve
from market.engine.enums import HOME_VENUE
from tests.valuation.engine import facts as f
from tests.valuation.engine.facts import DAY, D, ago, bond, quote, thin
from tests.valuation.engine.national import RULES, SPREADS, flat, market
from valuation.engine.fair_value.facts import Quote
from valuation.engine.fair_value.ladder import fair_value
from valuation.engine.fair_value.market_day import Day
from valuation.engine.fair_value.result import Spread
from valuation.engine.fair_value.spread_warnings import spread_warnings
from valuation.engine.fair_value.spreads import spread_of, spread_on
from valuation.engine.rules import GroupRules

WINDOW = f.trading_days()[-20:]


def value(facts, rules=RULES, on=None):
    return fair_value(facts, Day(on or market(), rules))


def test_each_band_runs_from_the_better_groups_median():
    assert [spread_of(group.name, market(), SPREADS) for group in SPREADS.groups] == [
        Spread(-50, 100, 250),
        Spread(50, 200, 350),
        Spread(150, 400, 650),
        Spread(350, 600, 850),
    ]
    assert (value(bond()).type, value(bond()).value) == ("2.C", 1000)


def test_a_day_takes_its_own_curve_at_each_indexs_own_duration():
    # G(1) = 1000 − 300 (1 − 1/e) = 810.36, and G(2) = 1000 − 150 (1 − 1/e²) = 870.30: rates of 8.44 and 9.09.
    sloped = Curve(ago(3), D(1000), D(-300), D(0), D(1))
    on = market(curves=[sloped if day == ago(3) else flat(day) for day in WINDOW])
    both = GroupRules("X", {}, ("TOP", "LOW"), D(2))

    assert [spread_on(ago(3), group, on, SPREADS) for group in (*SPREADS.groups[::2], both)] == [-9, 356, 347]
    assert spread_on(ago(2), both, on, SPREADS) == 500


@pytest.mark.parametrize(("code", "figure"), [("MID.YIELD", None), ("MID.DURATION", None), ("MID.DURATION", 0)])
def test_a_missing_figure_stops_only_the_groups_that_read_it(code, figure):
    on = market({code: {ago(19): figure}})
    assert value(bond(), on=on).stop == Note.of("no_indicator", code=code, date=ago(19))
    assert spread_of("I", on, SPREADS).median == 100


def test_an_earlier_curve_stands_in_with_a_warning_until_it_is_too_old():
    first = WINDOW[0]
    later = [flat(day) for day in WINDOW[1:]]
    carried = market(curves=[flat(first - timedelta(14)), *later])
    assert spread_of("I", carried, SPREADS).median == 100
    assert spread_warnings(carried, SPREADS) == [Note.of("carried_curves", count=D(1), date=first)]

    with pytest.raises(CannotCalculate) as stop:
        spread_of("I", market(curves=[flat(first - timedelta(15)), *later]), SPREADS)
    assert stop.value.note == Note.of("no_curve", date=first, days=D(14))


def test_a_day_far_from_the_median_is_named_and_changes_no_value():
    on = market({"MID.YIELD": {ago(1): 13, ago(2): "6.99", ago(3): 107}})
    figures = {"count": D(2), "limit": D(300), "median": D(200), "spread": D(9900)}

    assert spread_warnings(on, SPREADS) == [Note.of("spread_outliers", group="II", date=ago(3), **figures)]
    assert spread_warnings(on, SPREADS, "I") == spread_warnings(on, replace(SPREADS, outlier_limit=None)) == []
    assert value(bond(), on=on) == value(bond())


def test_a_median_below_the_better_groups_warns_on_each_of_its_bonds():
    on = market({"MID.YIELD": dict.fromkeys(WINDOW, "8.99")})
    warning = Note.of("medians_out_of_order", group="II", median=D(99), better="I", above=D(100))

    assert list(value(bond(), on=on).warnings) == spread_warnings(on, SPREADS) == [warning]
    assert not value(bond(), replace(RULES, spreads=replace(SPREADS, warns_of_order=False)), on).warnings
    assert not spread_warnings(market({"MID.YIELD": dict.fromkeys(WINDOW, 9)}), SPREADS)


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        (bond(quote(40, accrued="1.5")), (1, "1.A", D("401.5"))),
        (bond(quote(40), foreign=True, external=True), (1, "1.A", 400)),
        (bond(quote(40, turnover=499_999)), (1, "2.A", 400)),  # roubles at home, whatever the bond's currency
        (bond(thin(40, ago(29))), (1, "2.A", 400)),
        (bond(thin(None), vendor_prices=f.vendor("NSD", 50) | f.vendor("BGN", 60)), (1, "2.B", 500)),
        (bond(thin(None)), (1, None, None)),
        (bond(thin(40, ago(30)), vendor_prices=f.vendor("BGN", 60)), (2, "2.B", 600)),
        (bond(quotes={"LSE": (quote(70),), HOME_VENUE: (Quote(DAY),)}), (2, "1.A", 700)),
    ],
)
def test_a_currency_bond_with_quotes_at_home_follows_algorithm_1_untested_and_with_no_model(facts, expected):
    result = value(replace(facts, currency="USD"))
    assert (result.algorithm, result.type, result.value) == expected
    assert result.workings is None or result.workings.price is None


def test_without_the_option_a_currency_bond_ignores_its_quotes_at_home():
    result = value(bond(quote(40), currency="USD"), replace(RULES, currency_bonds_at_home=False))
    assert (result.algorithm, result.value) == (2, None)


def test_a_currency_bond_at_home_waits_for_the_days_quotes():
    on = replace(market(), unquoted=(DAY,), quoted_abroad=True)
    assert value(bond(quote(40, ago(1)), currency="USD"), on=on).stop == Note.of("no_quotes", date=DAY)
