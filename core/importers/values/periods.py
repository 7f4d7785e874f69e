"""Finding the dates and years that a title or a heading mentions."""

import re
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from core.importers.values.cells import Ambiguous, BadCell
from core.importers.values.dates import parse_date

# Longer text is prose, not a title.
LONGEST = 500
_DATE = re.compile(
    r"(?<![\d.-])(\d{4}-\d\d-\d\d|\d\d?([./-])\d\d?\2(?:\d{4}|\d\d)"
    r"|[«\"]?\d\d?[»\"]? [a-zа-я]{3,9}\.?,? \d{4}|[a-z]{3,9}\.? \d\d?,? \d{4})(?![.-]?\d|-\w)"
)
_YEAR = re.compile(r"(?<![\w./№-])(?<!№ )(?:fy)?(199\d|20[0-4]\d)(?![\d/-]|\.\d| ?шт)")
_AS_OF = re.compile(r"\b(на( дату)?|as (of|at)|at|дата (реестра|списка|фиксации)|отч[её]тная дата|record date):? ?$")
# The date of a law, a contract or the printing says nothing of the figures.
_OF_A_DOCUMENT = re.compile(r"\b(от|dated|printed( on)?|печати|выдачи|формирования|сформирован\w*|регистрации):? ?$")


class Period(NamedTuple):
    """A day or a year, as it was written. 03/04/2025 has two readings, and a year has none."""

    text: str
    year: int
    days: frozenset[date] = frozenset()
    is_as_of: bool = False

    def covers(self, day: date) -> bool:
        return day in self.days if self.days else day.year == self.year


def periods_in(text: str) -> list[Period]:
    """Return the dates in a text or, where it has none, its years."""
    text, periods = text[:LONGEST].lower().replace("_", " "), []
    for found in _DATE.finditer(text):
        before = text[: found.start()]
        if (days := _readings(found[0])) and not _OF_A_DOCUMENT.search(before):
            periods.append(Period(found[0], min(days).year, days, bool(_AS_OF.search(before))))
    undated = _DATE.sub(lambda found: " " if _readings(found[0]) else found[0], text)
    return periods or [Period(year, int(year)) for year in _YEAR.findall(undated)]


def _readings(text: str) -> frozenset[date]:
    with suppress(BadCell):
        try:
            return frozenset([parse_date(text)])
        except Ambiguous as doubt:
            return frozenset(doubt.readings.values())
    return frozenset()
