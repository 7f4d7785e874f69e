"""Working and trading days."""

from calendar import SATURDAY
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache

import holidays
from holidays.countries.russia import RussiaStaticHolidays

ONE_DAY = timedelta(days=1)
# Where the `holidays` package differs from the official production calendar.
CORRECTIONS = {date(2014, 3, 10): False}
# Working days on which the home exchange stayed closed.
CLOSURES = (date(2020, 6, 24), date(2020, 7, 1), date(2020, 12, 31), date(2022, 3, 5))
LAST_YEAR_OF_KNOWN_TRANSFERS = max(RussiaStaticHolidays.special_public_holidays)


@cache
def _is_working_by_law(day: date) -> bool:
    return CORRECTIONS.get(day, _holidays_of(day.year).is_working_day(day))


@cache
def _holidays_of(year: int) -> holidays.HolidayBase:
    return holidays.country_holidays("RU", years=year)


@cache
def worked_weekends() -> frozenset[date]:
    """Return the Saturdays and Sundays that were made working days."""
    years = range(min(RussiaStaticHolidays.special_public_holidays), LAST_YEAR_OF_KNOWN_TRANSFERS + 1)
    return frozenset(day for year in years for day in _holidays_of(year).weekend_workdays)


@dataclass(frozen=True)
class Calendar:
    """The Russian production calendar, with the user's own rows over it.

    `quoted` has the weekdays off for which the home exchange has results.
    """

    working: Mapping[date, bool] = field(default_factory=dict)
    trading: Mapping[date, bool] = field(default_factory=dict)
    quoted: frozenset[date] = frozenset()

    def is_working(self, day: date) -> bool:
        return self.working.get(day, _is_working_by_law(day))

    def add_working_days(self, day: date, count: int) -> date:
        """Return the count-th working day after a day, or before it for a negative count."""
        return _count(day, count, self.is_working)

    def is_trading(self, day: date) -> bool:
        stated = self.trading.get(day)
        return self.is_working(day) or day in self.quoted if stated is None else stated

    def add_trading_days(self, day: date, count: int) -> date:
        return _count(day, count, self.is_trading)

    def last_trading_day(self, day: date) -> date:
        """Return the day itself, or the last trading day before it."""
        return day if self.is_trading(day) else self.add_trading_days(day, -1)

    def trading_days(self, first: date, last: date) -> list[date]:
        return [day for day in days_between(first, last) if self.is_trading(day)]

    def last_trading_days(self, day: date, count: int) -> list[date]:
        """Return so many trading days through a day, oldest first."""
        last = self.last_trading_day(day)
        return self.trading_days(self.add_trading_days(last, 1 - count), last)

    def knows(self, year: int) -> bool:
        """Say whether the year's transfers of days off are known. The government decrees them a year at a time."""
        return year <= LAST_YEAR_OF_KNOWN_TRANSFERS or any(day.year == year for day in self.working)


def is_weekend(day: date) -> bool:
    return day.weekday() >= SATURDAY


def days_between(first: date, last: date) -> Iterator[date]:
    return map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1))


def _count(day: date, count: int, counts: Callable[[date], bool]) -> date:
    step = ONE_DAY if count > 0 else -ONE_DAY
    for _ in range(abs(count)):
        day += step
        while not counts(day):
            day += step
    return day
