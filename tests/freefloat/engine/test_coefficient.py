from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from core.engine.notes import CannotCalculate
from core.engine.ratios import read_fraction
from freefloat.engine.coefficient import coefficient_from_facts
from freefloat.engine.facts import Decision, IssuedCount, Party, PreviousValue
from market.engine.enums import EntityKind
from market.engine.splits import Split
from tests.freefloat.engine.facts import ALL, facts, result, row, version


def test_the_published_aeroflot_coefficient_of_march_2019():
    rows = {"state:RF": 568_335_339, "ISSUER": 47_817_796, "A": 22_688_599, "B": 16_720_724, "nominee:N": 398_072_821}
    relations = "state:RF controls ISSUER; state_company:R controls A; state_company:R controls B"
    assert result("index", rows, relations, total=1_110_616_299).coefficient == Decimal("0.41")


def test_a_half_rounds_away_from_zero():
    assert result("spb", {"H": 875}).coefficient == Decimal("0.13")
    assert result("petersburg", {"H": 87_655}, total=100_000).coefficient == Decimal("0.1235")


def test_no_digit_of_a_huge_fractional_count_is_lost():
    outcome = result("petersburg", {"H": "500000000000000000.0000000001"}, total="999999999999999999.3")
    assert outcome.free == Decimal("499999999999999999.2999999999")


@pytest.mark.parametrize(
    ("old", "held", "may_keep"),
    [("0.15", 850, False), ("0.1501", 850, True), ("0.4", 580, True), ("0.4", 620, True), ("0.4001", 620, False)],
)
def test_the_keep_rule_at_its_edges(old, held, may_keep):
    previous = PreviousValue(Decimal(old), date(2025, 3, 31))
    assert result("petersburg", {"H": held}, previous=previous).may_keep is may_keep
    assert not result("eastern", {"H": held}, previous=previous).may_keep


def test_a_split_after_the_register_restates_it_unless_the_total_is_taken_on_its_date():
    splits = (Split(date(2025, 8, 1), Decimal(10)),)
    outcomes = [result(code, {"H": 600}, splits=splits) for code in ALL]
    assert [(outcome.total, outcome.free) for outcome in outcomes] == [(10_000, 4000), (1000, 400), (10_000, 4000)]


def test_after_three_shares_become_one_sums_and_thresholds_are_still_exact():
    rows, splits = {"A": 50, "B": 50, "C": 200, "nominee:N": 700}, (Split(date(2025, 8, 1), read_fraction("1/3")),)
    before, after = result("petersburg", rows), result("petersburg", rows, splits=splits)
    assert (after.coefficient, after.total, after.unlisted) == (before.coefficient, Decimal("333.3333333333"), 0)
    assert [each.segment for each in after.holders] == [each.segment for each in before.holders]
    assert [note.names for note in after.warnings] == [{"ratio": "1/3"}]
    recounted = IssuedCount(date(2025, 8, 1), Decimal(200))
    assert result("petersburg", {"A": 200, "B": 200, "C": 200}, splits=splits, count=recounted).unlisted == 0


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ([row("A", 600), row("B", 401)], "over_total"),
        ([row("nominee:N", 10), row("A", 11, "nominee:N")], "over_nominee"),
    ],
)
def test_an_impossible_register_gives_no_figure(rows, problem):
    with pytest.raises(CannotCalculate, match=problem):
        result("petersburg", rows)


def test_a_deduction_is_cut_or_left_out_with_a_warning():
    rows = [
        row("hedge_fund:F", 40, reason="Lock-up", deduct=40, encumbered=10),
        row("H", 9, reason="Why not", deduct=9),
    ]
    outcome = result("petersburg", rows)
    assert outcome.excluded["judgement"] == 30
    assert [warning.code for warning in outcome.warnings] == ["deduction_cut", "deduction_not_allowed"]


def test_holders_above_one_percent_need_a_decision():
    rows = {"hedge_fund:AT": 10, "hedge_fund:ABOVE": 11, "hedge_fund:LEFT": 12}
    decisions = {"hedge_fund:LEFT": Decision(Decimal(0), "Trades actively")}
    assert result("petersburg", rows, decisions=decisions).undecided == ("hedge_fund:ABOVE",)


def test_holders_above_one_percent_need_a_confirmed_kind():
    stated = facts({"AT": 10, "ABOVE": 11})
    guessed = replace(stated, parties={code: Party(code, EntityKind.COMPANY, False) for code in stated.parties})
    assert coefficient_from_facts(guessed, version("petersburg").rules()).unconfirmed == ("ABOVE",)
