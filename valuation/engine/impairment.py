"""Whether an issuer is impaired, and since when [7]."""

import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum


class Cause(StrEnum):
    BANKRUPT = "bankrupt"
    BANKRUPTCY_PROCEEDINGS = "bankruptcy_proceedings"
    DEFAULT = "default"
    OVERDUE = "overdue"
    JUDGEMENT = "judgement"


@dataclass(frozen=True, slots=True)
class ImpairmentPeriod:
    """A time for which one cause impairs an issuer: from `date` through the day before `until`."""

    cause: Cause
    date: date
    until: datetime.date | None = None

    def is_open(self, day: datetime.date) -> bool:
        return self.date <= day and (self.until is None or day < self.until or self.cause == Cause.BANKRUPT)


@dataclass(frozen=True, slots=True)
class Impairment:
    """An issuer's impairment on a day: when it began, and the causes that still hold."""

    since: date
    causes: tuple[Cause, ...]


def impairment_on(day: date, spells: Iterable[ImpairmentPeriod]) -> Impairment | None:
    """Return an issuer's impairment on a day, if any.

    Periods that overlap or touch are one impairment, which dates from the first of them.
    """
    begun = sorted((spell for spell in spells if spell.date <= day), key=lambda spell: spell.date, reverse=True)
    current = [spell for spell in begun if spell.is_open(day)]
    if not current:
        return None
    since = current[-1].date
    for spell in begun:
        if spell.date < since and spell.until and spell.until >= since:
            since = spell.date
    return Impairment(since, tuple(sorted({spell.cause for spell in current})))
