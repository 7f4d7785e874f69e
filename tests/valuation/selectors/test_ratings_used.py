"""A methodology uses the ratings of only those agencies for which it has a floor."""

from dataclasses import replace

import pytest

from market.engine.enums import Agency
from market.engine.ratings import RatingHistory
from tests.valuation import stored
from tests.valuation.engine import facts as f
from tests.valuation.engine.facts import rated
from valuation.engine.fair_value.result import Grouping
from valuation.engine.fair_value.spreads import grouping_of, ratings_under
from valuation.presentation.fair_value.explanation import grouping_reason
from valuation.selectors.fair_value.rating_groups import grouped_bonds
from valuation.selectors.rules import version_on
from valuation.services.fair_value.valuations import value_day

ACRA_ONLY = replace(
    f.RULES.spreads,
    groups=tuple(
        replace(group, floors={agency: floor for agency, floor in group.floors.items() if agency == Agency.ACRA})
        for group in f.RULES.spreads.groups
    ),
)
MOODYS = rated("Baa1", Agency.MOODYS)


@pytest.mark.parametrize("rating", ["nkr,2021-01-01,AAA.ru", "acra,2021-01-01,eB(RU)"])
def test_an_issues_rating_that_does_not_count_changes_no_stored_value(db, rating):
    stored.load_market()
    before = stored.by_code(value_day(stored.DAY))["BOND"]
    stored.load(ratings=f"security,agency,from,rating\nBOND,{rating}")

    assert stored.by_code(value_day(stored.DAY))["BOND"].pk == before.pk
    assert [each.grouping.group for each in grouped_bonds(stored.DAY, version_on(stored.DAY))] == ["I"]


def test_a_foreign_rating_without_a_floor_does_not_hide_the_guarantors():
    opinions = RatingHistory(issue=(MOODYS,), guarantor=(rated("A(RU)"),))
    grouping = grouping_of(ratings_under(ACRA_ONLY, opinions, f.market()), f.market(), ACRA_ONLY)
    assert (grouping.group, grouping.rated) == ("I", "guarantor")
    assert grouping_of(opinions, f.market(), ACRA_ONLY).group == "III"  # as evidence that holds both must still give


def test_facts_stay_as_they_were_where_the_group_does():
    opinions = RatingHistory(issue=(MOODYS,), issuer=(rated("B(RU)"),))
    assert ratings_under(ACRA_ONLY, opinions, f.market()) == opinions
    assert "do not use" in grouping_reason(Grouping("III", rated="issue", rating=MOODYS), ACRA_ONLY)
