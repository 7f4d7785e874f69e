from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from core.engine import documents
from core.engine.dates import Dated
from indices.engine.candidates import Candidate, Choice, ReviewFacts
from indices.engine.market import Coefficient
from indices.engine.selection import SelectionEvidence, base_by_the_rules, evidence_from_facts, outcome_from_facts
from indices.engine.timetable import ReviewDays, review_days
from market.engine.calendar import Calendar
from market.engine.enums import Agency, ListingLevel, SecurityType
from market.engine.ratings import AgencyRating
from tests.indices.engine.markets import rules

JUNE = review_days(rules("BPSI").timetable, Calendar(), 2025, 6)
PASSING = Candidate(
    code="B",
    type=SecurityType.CORPORATE_BOND,
    issuer="I",
    is_bank=False,
    level=ListingLevel.FIRST,
    turnover=Decimal(500),
    prices=5,
    last_priced=date(2025, 4, 15),
    horizon=date(2025, 9, 20),
    ratings=(),
    in_default=False,
    excluded_from=None,
    coefficient=None,
    price=Dated(JUNE.weighting_day, Decimal(1000)),
    quantity=Decimal(100),
    gap=None,
)


def facts(*special, passing=10, like=PASSING, **more):
    others = [replace(like, code=f"B{n}", issuer=f"I{n}") for n in range(passing)]
    assets = Dated(date(2025, 3, 31), Decimal(100_000))
    return ReviewFacts("BPSI", JUNE, assets, {Agency.ACRA: "A-(RU)"}, (*special, *others), **more)


def rated(rating):
    return (AgencyRating(Agency.ACRA, date(2025, 1, 1), rating),)


def test_the_days_of_a_review():
    assert ReviewDays(*(date(2025, month, day) for month, day in [(5, 15), (6, 4), (6, 5), (6, 19), (6, 20)])) == JUNE


def test_a_review_day_that_is_no_trading_day_moves_back():
    days = review_days(
        rules("EPSI").timetable, Calendar(trading={date(2025, 6, 19): False, date(2025, 6, 4): False}), 2025, 6
    )
    assert [day.day for day in (days.weighting_day, days.announce_by, days.last_day, days.first_day)] == [2, 3, 18, 20]


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        ({}, ""),
        ({"turnover": Decimal("499.99")}, "turnover"),
        ({"prices": 4}, "prices"),
        ({"last_priced": date(2025, 4, 14)}, "recent_price"),
        ({"horizon": date(2025, 9, 19)}, "term"),
        ({"horizon": date(2030, 6, 20)}, ""),
        ({"horizon": date(2030, 6, 21)}, "term"),
        ({"level": ListingLevel.THIRD, "ratings": rated("A-(RU)")}, ""),
        ({"level": ListingLevel.THIRD, "ratings": rated("BBB+(RU)")}, "listing"),
        ({"level": ListingLevel.NONE, "ratings": rated("AAA(RU)")}, "listing"),
        ({"in_default": True}, "default"),
    ],
)
def test_each_test_of_a_bond_at_its_edge(change, failed):
    outcome = outcome_from_facts(facts(replace(PASSING, **change)), rules("BPSI"))
    assert [check.test for check in outcome.checks["B"] if not check.passed] == failed.split()
    assert ("B" in outcome.weighing.weights) == (not failed)


def test_near_misses_make_up_ten_issuers_the_most_traded_first():
    near = [
        replace(PASSING, code=code, issuer=code, turnover=Decimal(turnover)) for code, turnover in (("X", 1), ("Y", 2))
    ]
    short = facts(*near, replace(PASSING, in_default=True), passing=9)

    outcome = outcome_from_facts(short, rules("BPSI"))
    assert (outcome.addable, outcome.suggested, outcome.problem.code) == (("Y", "X"), ("Y",), "under_min_issuers")
    assert "Y" in [member.code for member in base_by_the_rules(short, rules("BPSI")).members]
    both = replace(short, choices=dict.fromkeys("XY", Choice(True, "Liquid enough")))
    assert outcome_from_facts(both, rules("BPSI")).problem.code == "topped_up_too_far"


def test_several_issues_of_one_class_each_need_a_decision():
    share = replace(PASSING, type=SecurityType.ORDINARY, coefficient=Dated(JUNE.cutoff, Coefficient(Decimal("0.4"))))
    issues = [replace(share, code=code) for code in ("MAIN", "EXTRA")]

    assert outcome_from_facts(facts(*issues, like=share), rules("EPSI")).undecided == ("MAIN", "EXTRA")
    decided = outcome_from_facts(
        facts(*issues, like=share, choices={"EXTRA": Choice(False, "Illiquid")}), rules("EPSI")
    )
    assert (decided.undecided, len(decided.base.members)) == ((), 11)


def test_evidence_gives_its_own_base_again():
    document = documents.dumps(evidence_from_facts(facts(replace(PASSING, ratings=rated("A(RU)"))), rules("BPSI")))
    read = documents.loads(document, SelectionEvidence)
    assert documents.dumps(evidence_from_facts(read.facts, read.rules)) == document
