"""A review and its alerts use the ratings of only those agencies that have a floor."""

from dataclasses import replace
from datetime import date

import pytest

from core.engine.dates import Series
from indices.engine.candidates import review_facts
from indices.engine.monitoring import constituent_alerts
from indices.engine.timetable import review_days
from market.engine.bonds import Bond, Payment
from market.engine.calendar import Calendar
from market.engine.enums import Agency, SecurityType
from market.engine.ratings import AgencyRating, RatingHistory
from tests.indices.engine.markets import DAYS, base, market, paper, rules

LONG_AGO = date(2020, 1, 1)
FLOORS = {Agency.ACRA: Series.of([(LONG_AGO, "A-(RU)")])}
ISSUERS = AgencyRating(Agency.ACRA, LONG_AGO, "AA(RU)")


def market_of(ratings):
    schedule = Bond("B", 1000, (Payment(date(2028, 1, 1), principal=1000),))
    bond = paper("B", [100] * len(DAYS), type=SecurityType.CORPORATE_BOND, bond=schedule, ratings=ratings)
    return market(bond, rating_floors=FLOORS)


@pytest.mark.parametrize(("agency", "rating"), [(Agency.NKR, "AAA.ru"), (Agency.FITCH, "BBB")])
def test_an_issues_rating_without_a_floor_does_not_hide_the_issuers(agency, rating):
    opinions, bonds = RatingHistory((AgencyRating(agency, LONG_AGO, rating),), (ISSUERS,)), rules("BPSI")
    bonds = replace(bonds, selection=replace(bonds.selection, turnover_share=None))
    days = replace(review_days(bonds.timetable, Calendar(), 2025, 9), weighting_day=DAYS[-1])

    (candidate,) = review_facts(market_of(opinions), "BPSI", bonds, days, also=["B"]).candidates

    assert candidate.ratings == (ISSUERS,)


@pytest.mark.parametrize(
    ("opinions", "alerts"),
    [
        (RatingHistory(issuer=(ISSUERS, AgencyRating(Agency.ACRA, DAYS[2], "D"))), ["downgraded"]),
        (RatingHistory((AgencyRating(Agency.NRA, DAYS[2], "A|ru|"),), (ISSUERS,)), []),
        (RatingHistory(issuer=(ISSUERS, AgencyRating(Agency.ACRA, DAYS[2], "eB(RU)"))), []),
    ],
)
def test_only_a_rating_that_counts_raises_an_alert(opinions, alerts):
    found = constituent_alerts("BPSI", base(DAYS[1], B=1), DAYS[-1], market_of(opinions), rules("BPSI"), 30)
    assert [each.note.code for each in found] == alerts
