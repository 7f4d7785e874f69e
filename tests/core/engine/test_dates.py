from datetime import date

import pytest

from core.engine.dates import add_months


@pytest.mark.parametrize(
    ("day", "months", "expected"),
    [("2025-01-15", 1, "2025-02-15"), ("2024-01-31", 1, "2024-02-29"), ("2025-05-31", -6, "2024-11-30")],
)
def test_adding_months_keeps_the_day_or_takes_the_months_last(day, months, expected):
    assert add_months(date.fromisoformat(day), months) == date.fromisoformat(expected)


def test_months_are_counted_back_and_on():
    assert [add_months(date(2024, 8, 31), months) for months in (-6, 5)] == [date(2024, 2, 29), date(2025, 1, 31)]
