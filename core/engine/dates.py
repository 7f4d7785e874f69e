"""Date arithmetic and dated facts. Free of Django, so that engines can use it."""

import calendar
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import pairwise
from operator import itemgetter
from typing import Generic, TypeVar

T = TypeVar("T")

# Any other year can only be a slip, and counting days from it may overflow.
YEARS = range(1900, 2200)


@lru_cache(maxsize=1024)
def add_months(day: date, months: int) -> date:
    """Return the same day of a later or earlier month, or that month's last."""
    year, month_index = divmod(day.year * 12 + day.month - 1 + months, 12)
    month = month_index + 1
    return date(year, month, min(day.day, calendar.monthrange(year, month)[1]))


def latest_on(day: date, facts: Iterable[T], dated: Callable[[T], date]) -> T | None:
    """Return the fact that holds on a day: the latest one dated on or before it."""
    return max((fact for fact in facts if dated(fact) <= day), key=dated, default=None)


def stretches(days: Sequence[date], beginnings: Iterable[date]) -> list[tuple[date, ...]]:
    """Split days, which are in order, wherever something begins."""
    cuts = sorted({0, len(days), *(bisect_left(days, beginning) for beginning in beginnings)})
    return [tuple(days[start:end]) for start, end in pairwise(cuts)]


@dataclass(frozen=True, slots=True)
class Dated(Generic[T]):
    date: date
    value: T


@dataclass(frozen=True, slots=True)
class Series(Generic[T]):
    """Values by date. A look-up returns the date that it used."""

    days: tuple[date, ...] = ()
    values: tuple[T, ...] = ()

    @classmethod
    def of(cls, pairs: Iterable[tuple[date, T]]) -> "Series[T]":
        ordered = sorted(pairs, key=itemgetter(0))
        return cls(tuple(day for day, _ in ordered), tuple(value for _, value in ordered))

    def latest(self, day: date) -> Dated[T] | None:
        position = bisect_right(self.days, day)
        return Dated(self.days[position - 1], self.values[position - 1]) if position else None

    def latest_value(self, day: date) -> T | None:
        """Return the value in force on a day, if there is one: the latest, without its date."""
        position = bisect_right(self.days, day)
        return self.values[position - 1] if position else None

    def on(self, day: date) -> T | None:
        """Return the value dated exactly that day, if there is one."""
        found = self.latest(day)
        return found.value if found and found.date == day else None

    def positions(self, first: date, last: date) -> slice:
        """Return where the values from one day through another stand."""
        return slice(bisect_left(self.days, first), bisect_right(self.days, last))

    def between(self, first: date, last: date) -> "Series[T]":
        part = self.positions(first, last)
        return Series(self.days[part], self.values[part])
