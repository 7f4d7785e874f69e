from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from freefloat.defaults import default_thresholds
from freefloat.engine.capitalisation import DatedPrice, ShareClass
from freefloat.engine.deadlines import ListingRecord
from freefloat.engine.facts import IssuedCount
from freefloat.engine.listing import BILLION, ApprovedValue, ListingCandidate, ListingChecker
from freefloat.models import ListingThreshold
from market.engine.enums import ListingLevel
from market.engine.splits import Split

LONG_AGO, DAY = date(2015, 1, 1), date(2025, 9, 30)
EXAMPLES = [ListingThreshold(**figures).thresholds() for figures in default_thresholds()]


def share_class(billions, code="ALFA"):
    return ShareClass(code, IssuedCount(LONG_AGO, BILLION), DatedPrice(DAY, Decimal(billions)))


def check(values, classes=None, *, day=DAY, levels=None, preferred=False, thresholds=EXAMPLES):
    dated = values if isinstance(values, dict) else {LONG_AGO: values}
    candidate = ListingCandidate(
        shares="ALFA",
        preferred=preferred,
        classes=classes or [share_class(100)],
        listings=[ListingRecord(start, ListingLevel(level)) for start, level in (levels or {LONG_AGO: "1"}).items()],
        values=[ApprovedValue(Decimal(value), start, start) for start, value in dated.items()],
    )
    return ListingChecker(day, thresholds).check(candidate)


@pytest.mark.parametrize(
    ("level", "billions", "enough", "too_little"),
    [
        (1, "60.000000001", "0.1", "0.0999"),
        (1, "60", "0.10009", "0.10008"),
        (1, "20", "0.20529", "0.20528"),
        (2, "20", "0.1", "0.0999"),
    ],
)
def test_the_coefficient_to_enter(level, billions, enough, too_little):
    entries = [check(value, [share_class(billions)]).enter[level - 1] for value in (enough, too_little)]

    assert [(entry.coefficient.met, entry.met) for entry in entries] == [(True, True), (False, False)]


@pytest.mark.parametrize(
    ("level", "preferred", "billions"), [(1, False, "6"), (1, True, "2"), (2, False, "2"), (2, True, "1")]
)
def test_the_worth_to_enter(level, preferred, billions):
    worths = (Decimal(billions), Decimal(billions) - Decimal("1e-9"))
    entries = [check("0.5", [share_class(worth)], preferred=preferred).enter[level - 1] for worth in worths]

    assert [(entry.worth.met, entry.met) for entry in entries] == [(True, True), (False, False)]


@pytest.mark.parametrize(("level", "enough", "too_little"), [("1", "0.075", "0.0749"), ("2", "0.04", "0.0399")])
def test_the_coefficient_to_stay(level, enough, too_little):
    stays = [check(value, levels={LONG_AGO: level}).stay for value in (enough, too_little)]

    assert [(stay.coefficient.met, stay.below_since) for stay in stays] == [(True, None), (False, LONG_AGO)]


@pytest.mark.parametrize(("day", "breached"), [(date(2025, 9, 29), False), (date(2025, 9, 30), True)])
def test_six_months_run_from_the_last_fall_below(day, breached):
    values = {LONG_AGO: "0.07", date(2024, 12, 1): "0.075", date(2025, 3, 31): "0.07", date(2025, 6, 30): "0.06"}

    stay = check(values, day=day).stay

    assert (stay.below_since, stay.breach_on, stay.breached) == (date(2025, 3, 31), date(2025, 9, 30), breached)


def test_each_day_is_held_to_its_own_threshold():
    raised = replace(EXAMPLES[0], valid_from=date(2025, 8, 1), stay=Decimal("0.09"))

    assert check("0.08", thresholds=[*EXAMPLES, raised], day=date(2025, 7, 31)).stay.below_since is None
    assert check("0.08", thresholds=[*EXAMPLES, raised]).stay.below_since == date(2025, 8, 1)


def test_the_months_run_only_at_the_present_level():
    assert check("0.03", levels={LONG_AGO: "3", date(2025, 8, 1): "2"}).stay.below_since == date(2025, 8, 1)
    assert check("0.03", levels={LONG_AGO: "applicant"}).stay is None


def test_capitalisation_adds_all_classes_restated_for_splits():
    before_the_split = IssuedCount(LONG_AGO, Decimal(1000)), DatedPrice(date(2025, 9, 1), Decimal(100))
    ordinary = ShareClass("ALFA", *before_the_split, [Split(date(2025, 9, 2), Decimal(3))])

    result = check("0.5", [ordinary, share_class(1, "ALFAP")])

    assert (result.capitalisation, result.enter[0].worth.figure) == (BILLION + 100_000, 50_000)
    assert (result.classes[0].shares, result.classes[0].price.date) == (3000, date(2025, 9, 1))


@pytest.mark.parametrize(
    ("gap", "note"),
    [({"price": None}, "no_price"), ({"count": None}, "no_count"), ({"currency": "USD"}, "foreign_price")],
)
def test_a_gap_in_another_class_leaves_open_only_what_depends_on_it(gap, note):
    result = check("0.5", [share_class(100), replace(share_class(1, "ALFAP"), **gap)])

    assert (result.capitalisation, [entry.met for entry in result.enter]) == (None, [None, True])
    assert [(each.code, each.names["security"]) for each in result.missing] == [(note, "ALFAP")]


def test_with_no_value_or_thresholds_nothing_is_decided():
    result = check({}, thresholds=EXAMPLES[:1])

    assert [each.met for each in (*result.enter, result.stay.coefficient)] == [None, None, None]
    assert [note.code for note in result.missing] == ["no_value", "no_threshold"]
