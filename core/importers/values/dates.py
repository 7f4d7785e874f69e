"""Parsing dates as people and spreadsheets write them."""

import re
from datetime import date, timedelta

from django.utils.translation import gettext as _

from core.engine.dates import YEARS
from core.importers.values.cells import Ambiguous, BadCell

CENTURY_PIVOT = 69
EXCEL_EPOCH = date(1899, 12, 30)
# 1954 to 2119: a smaller or larger number is more likely a slip than a spreadsheet's count of days.
EXCEL_DAYS = range(20_000, 80_000)

_MONTHS = [
    "january январь января", "february февраль февраля", "march март марта", "april апрель апреля",
    "may май мая", "june июнь июня", "july июль июля", "august август августа",
    "september сентябрь сентября", "october октябрь октября", "november ноябрь ноября", "december декабрь декабря",
]  # fmt: skip
# A time in another zone may fall on another day, so a zone is accepted only at midnight.
_TAIL = re.compile(
    r"(?:[ t]00:00(?::00(?:\.0+)?)?(?:z|\+\d\d:?\d\d)|,?[ t]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: [ap]m)?| ?г\.?| года)$"
)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_SPELLINGS = [
    re.compile(pattern)
    for pattern in (
        r"(?P<year>\d{4})[-./](?P<month>\d\d?)[-./](?P<day>\d\d?)",
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_YEAR}",
        rf"[«\"]?(?P<day>\d\d?)[»\"]?[-. /]?(?P<month>[a-zа-я]{{3,}})\.?,?[- /]?{_YEAR}",
        r"(?P<month>[a-z]{3,})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    )
]
_EITHER_ORDER = re.compile(rf"(\d\d?)[-/](\d\d?)[-/]{_YEAR}")
_YEAR_AT_EITHER_END = re.compile(r"\d\d-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])")
_DAY_COUNT = re.compile(r"(\d{5})(?:[.,]0+)?")


def parse_date(text: str) -> date:
    text = _bare(text)
    for spelling in _SPELLINGS:
        if found := spelling.fullmatch(text):
            return _date(found["year"], found["month"], found["day"])
    if _YEAR_AT_EITHER_END.fullmatch(text):
        raise BadCell(_("The year may be at either end. Write it with four digits."))
    if found := _EITHER_ORDER.fullmatch(text):
        return _in_either_order(*found.groups())
    if (found := _DAY_COUNT.fullmatch(text)) and int(found[1]) in EXCEL_DAYS:
        return EXCEL_EPOCH + timedelta(days=int(found[1]))
    raise BadCell(_("This is not a date. Write it as 30.09.2026 or 2026-09-30."))


def date_habits(text: str) -> tuple[str, ...]:
    if found := _EITHER_ORDER.fullmatch(_bare(text)):
        first, second = int(found[1]), int(found[2])
        if first > 12 >= second:
            return ("day first",)
        if second > 12 >= first:
            return ("month first",)
    return ()


def _bare(text: str) -> str:
    return _TAIL.sub("", text.lower())


def _in_either_order(first: str, second: str, year: str) -> date:
    if int(first) > 12 or int(first) == int(second):
        return _date(year, second, first)
    if int(second) > 12:
        return _date(year, first, second)
    one, other = _date(year, second, first), _date(year, first, second)
    raise Ambiguous(
        _("Is this %(one)s or %(other)s? Write it as one of these.") % {"one": one, "other": other},
        {"day first": one, "month first": other},
    )


def _date(year: str, month: str, day: str) -> date:
    full_year = int(year)
    if len(year) == 2:
        full_year += 2000 if full_year < CENTURY_PIVOT else 1900
    try:
        found = date(full_year, _month(month), int(day))
    except ValueError:
        raise BadCell(_("There is no such date.")) from None
    if found.year not in YEARS:
        raise BadCell(_("The year must be between %(first)s and %(last)s.") % {"first": YEARS[0], "last": YEARS[-1]})
    return found


def _month(text: str) -> int:
    for number, names in enumerate(_MONTHS, 1):
        if any(name.startswith(text) for name in names.split()):
            return number
    return int(text)
