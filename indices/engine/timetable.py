"""The days of a regular review."""

from dataclasses import dataclass
from datetime import date, timedelta

from core.engine.dates import add_months
from indices.engine.rules import Timetable
from market.engine.calendar import Calendar


@dataclass(frozen=True, slots=True)
class ReviewDays:
    """The dates of one regular review."""

    cutoff: date
    weighting_day: date
    announce_by: date
    last_day: date
    first_day: date


def review_days(timetable: Timetable, calendar: Calendar, year: int, month: int) -> ReviewDays:
    """Return the dates that a timetable gives one month's review."""
    first = date(year, month, 1)
    nominal = first + timedelta(days=(timetable.weekday - first.weekday()) % 7, weeks=timetable.week - 1)
    last_day = calendar.last_trading_day(nominal)
    announce_by = calendar.last_trading_day(last_day - timedelta(days=timetable.notice_days))
    return ReviewDays(
        cutoff=add_months(first, -1).replace(day=timetable.cutoff_day),
        weighting_day=calendar.add_trading_days(announce_by, -1),
        announce_by=announce_by,
        last_day=last_day,
        first_day=calendar.add_trading_days(last_day, 1),
    )


def reviews_in(timetable: Timetable, calendar: Calendar, first_year: int, last_year: int) -> list[ReviewDays]:
    """Return the dates of every review in a span of years."""
    years = range(first_year, last_year + 1)
    return [review_days(timetable, calendar, year, month) for year in years for month in sorted(timetable.months)]
