from datetime import date

import pytest

from market.engine.calendar import LAST_YEAR_OF_KNOWN_TRANSFERS, Calendar
from market.models import CalendarDay, Quote, Security
from market.selectors.inputs import trading_calendar


@pytest.mark.parametrize(
    ("day", "working"),
    [("2024-04-27", True), ("2024-04-29", False), ("2014-03-10", False), ("2020-04-15", True), ("2025-07-05", False)],
)
def test_the_production_calendar(day, working):
    assert Calendar().is_working(date.fromisoformat(day)) is working


def test_working_days_count_both_ways():
    assert Calendar().add_working_days(date(2024, 4, 26), 2) == date(2024, 5, 2)
    assert Calendar().add_working_days(date(2024, 5, 2), -2) == date(2024, 4, 26)


def test_a_year_is_known_once_its_calendar_is_loaded():
    year = LAST_YEAR_OF_KNOWN_TRANSFERS + 1
    assert not Calendar().knows(year)
    assert Calendar(working={date(year, 1, 2): False}).knows(year)


def test_quotes_make_a_weekday_off_a_trading_day_but_not_a_weekend(db):
    security = Security.objects.create(code="ALFA", name="Alfa")
    for day in (3, 4, 6):
        Quote.objects.create(security=security, date=date(2024, 1, day), close=1)
    CalendarDay.objects.create(date=date(2024, 1, 4), trading=False)

    days = trading_calendar().last_trading_days(date(2024, 1, 9), 3)
    assert days == [date(2023, 12, 29), date(2024, 1, 3), date(2024, 1, 9)]
