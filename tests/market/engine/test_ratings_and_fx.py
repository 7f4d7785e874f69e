from datetime import date
from decimal import Decimal

import pytest

from core.engine.notes import CannotCalculate
from market.engine.enums import Agency, DebtCurrency
from market.engine.fx import ExchangeRate, ExchangeRates
from market.engine.ratings import AgencyRating, RatingHistory, meets_floor, normalise_rating

MAY, JUNE = date(2025, 5, 1), date(2025, 6, 1)


@pytest.mark.parametrize(
    ("agency", "typed", "rating"),
    [("acra", "ВВВ– (ru)", "BBB-(RU)"), ("moodys", "Ваа1", "Baa1"), ("expert_ra", "RUAA", "ruAA"), ("sp", "Ba1", None)],
)
def test_a_rating_is_spelled_as_its_agency_does(agency, typed, rating):
    assert normalise_rating(Agency(agency), typed) == rating


def test_a_floor_is_reached_on_its_own_scale_only():
    assert [meets_floor(Agency.ACRA, rating, "A-(RU)") for rating in ("A-(RU)", "BBB+(RU)", "AAA")] == [
        True,
        False,
        False,
    ]


def test_the_issuers_rating_counts_once_the_issues_is_withdrawn():
    issue = (AgencyRating(Agency.SP, MAY, "BB"), AgencyRating(Agency.SP, JUNE, "withdrawn"))
    opinions = RatingHistory(issue, issuer=(AgencyRating(Agency.FITCH, MAY, "B"),))
    assert [opinions.current(day)[0] for day in (date(2025, 4, 30), MAY, JUNE)] == [None, "issue", "issuer"]


def test_of_two_ratings_the_one_for_the_debts_currency_counts():
    opinions = RatingHistory(
        (
            AgencyRating(Agency.SP, MAY, "BB+", DebtCurrency.ROUBLE),
            AgencyRating(Agency.SP, JUNE, "BB", DebtCurrency.FOREIGN),
        )
    )
    assert [opinions.current(JUNE, currency)[1][0].rating for currency in ("RUB", "USD")] == ["BB+", "BB"]


def test_a_currency_crosses_through_the_dollar_while_the_rates_are_fresh():
    latest = (
        ExchangeRate("USD", "RUB", MAY, Decimal(1), Decimal(80)),
        ExchangeRate("AED", "USD", MAY, Decimal(100), Decimal(27)),
    )
    assert ExchangeRates(date(2025, 5, 15), latest).roubles(Decimal(10), "AED", 14) == 216
    with pytest.raises(CannotCalculate, match="no_rate"):
        ExchangeRates(date(2025, 5, 16), latest).roubles(Decimal(10), "AED", 14)
