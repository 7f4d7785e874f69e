from dataclasses import astuple
from datetime import date

import pytest

from market.engine.enums import Agency
from market.engine.ratings import WITHDRAWN, RatingHistory
from tests.valuation.engine.facts import DAY, RULES, SATURDAY, D, market, rated, trading_days
from valuation.engine.fair_value.spreads import daily_spread, grouping_of, spread_of

EXAMPLE_DAY = date(2016, 9, 30)
EXAMPLE = {"RUCBITRBBB3Y": D("9.46"), "RUCBITRBB3Y": D("9.57"), "RUCBITRB3Y": D("12.28"), "RUGBITR3Y": D("8.65")}


def test_the_daily_spreads_of_the_rules_example():
    spreads = [daily_spread(group, EXAMPLE, "RUGBITR3Y") for group in RULES.spreads.groups]
    assert spreads == [D("86.5"), 363, D("544.5")]


def test_the_medians_and_bands_of_the_rules_example():
    """The 19 days before are made up, so that the middle two are 90 and 91 in group I, and 364 and 366 in II."""
    points = [(60, 300)] * 8 + [(90, 364), (91, 366)] + [(200, 900)] * 9
    levels = {code: {EXAMPLE_DAY: level} for code, level in EXAMPLE.items()}
    for day, (first, second) in zip(trading_days(EXAMPLE_DAY, 20), points, strict=False):
        levels["RUCBITRBBB3Y"][day] = levels["RUCBITRBB3Y"][day] = 8 + D(first) / 100
        levels["RUCBITRB3Y"][day] = 8 + D(second) / 100
    found = [astuple(spread_of(name, market(EXAMPLE_DAY, levels), RULES.spreads)) for name in ("I", "II", "III")]
    assert found == [(-50, 91, 232), (41, 365, 689), (315, 548, 780)]


def test_nothing_is_rounded_before_the_median():
    assert spread_of("III", market(indicators={"RUCBITRB3Y": "12.004"}), RULES.spreads).median == 601  # 400.4 × 1.5


@pytest.mark.parametrize(
    ("agency", "ratings"),
    [
        (Agency.ACRA, "BBB+(RU) BBB(RU) BB-(RU) B+(RU)"),
        (Agency.EXPERT_RA, "ruBBB+ ruBBB ruBB ruBB-"),
        (Agency.MOODYS, "Ba3 B1 B3 Caa1"),
        (Agency.SP, "BB- B+ B- CCC+"),
        (Agency.FITCH, "BB- B+ B- CCC+"),
    ],
)
def test_each_group_reaches_down_to_its_floor(agency, ratings):
    found = [grouping_of(RatingHistory((rated(each, agency),)), market(), RULES.spreads) for each in ratings.split()]
    assert [each.group for each in found] == ["I", "II", "II", "III"]


@pytest.mark.parametrize(
    ("opinions", "group"),
    [
        (RatingHistory(), "III"),
        (RatingHistory(issuer=(rated("B(RU)"), rated("Ba3", Agency.MOODYS))), "I"),
        (RatingHistory(issue=(rated("BB(RU)"),), issuer=(rated("AAA(RU)"),)), "II"),
        (RatingHistory(issuer=(rated("AAA(RU)"), rated(WITHDRAWN, day=DAY)), guarantor=(rated("BB(RU)"),)), "II"),
        (RatingHistory(issuer=(rated("AAA(RU)"), rated(WITHDRAWN, day=SATURDAY))), "I"),
    ],
)
def test_the_best_current_rating_decides(opinions, group):
    assert grouping_of(opinions, market(), RULES.spreads).group == group
