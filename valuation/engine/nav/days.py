"""The days for which NAV is struck."""

from datetime import date
from itertools import count

from market.engine.calendar import Calendar


def is_nav_day(day: date, calendar: Calendar) -> bool:
    """Say whether NAV is struck for a day: every working day, and a month's last."""
    return calendar.is_working(day) or (day + date.resolution).day == 1


def nav_day_beside(day: date, step: int, calendar: Calendar) -> date:
    """Return the next NAV date if `step` is 1, and the previous one if it is -1."""
    days = (day + distance * date.resolution for distance in count(step, step))
    return next(each for each in days if is_nav_day(each, calendar))
