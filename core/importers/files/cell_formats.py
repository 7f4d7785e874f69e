"""What calamine does not tell of a workbook: it reads an error as a blank, 41% as 0.41, and $5 as 5."""

import re
from typing import NamedTuple, Self

from django.utils.translation import gettext as _

from core.engine.decimals import CONTEXT, plain
from core.importers.files.markup import Markup, Shown
from core.importers.files.sources import MAX_CELLS, BadFile
from core.importers.values.cells import decimal_of
from core.presentation import formatting

__all__ = ["PLAIN", "SCALED", "Shown", "Style", "check_span", "is_percent_format", "percent_text"]

# The unit of a format that divides what it shows by a thousand or more, as #,##0, does.
SCALED = ","
MAX_FORMAT_LENGTH = 255  # as in Excel
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}
_LITERAL = re.compile(r'"[^"]*"|\\.')
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^-\]]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥₽]|[^\x00-\x7f])|(.)')
_DIVIDES = re.compile(r"[0#?],+(?![0#?,])")


class Style(NamedTuple):
    """What a cell's style says of its value."""

    is_percent: bool = False
    unit: str = ""
    is_struck: bool = False

    @classmethod
    def of(cls, code: str, is_struck: bool = False) -> Self:
        code = code[:MAX_FORMAT_LENGTH]
        return cls(is_percent_format(code), _unit_of(code), is_struck)

    def mark(self, markup: Markup, row: int, column: int, number: float | None) -> None:
        """Record what the style says of a filled cell, which may hold a number."""
        if self.is_struck:
            markup.struck_rows.add(row)
        if number is not None and self.is_percent:
            markup.shown.setdefault(row, {})[column] = percent_text(number)
        elif number and self.unit:
            markup.units.setdefault(row, {})[column] = self.unit


PLAIN = Style()


def is_percent_format(code: str) -> bool:
    return "%" in _LITERAL.sub("", code)


def percent_text(fraction: float) -> str:
    return f"{plain(decimal_of(fraction).scaleb(2, CONTEXT))}%"


def check_span(height: int, width: int) -> None:
    """Refuse a sheet whose rectangle is too large: calamine sets aside memory for the whole of it."""
    if height * width > MAX_CELLS:
        message = _("A sheet spans more than %(limit)s cells. Delete its unused rows and columns, or save it as CSV.")
        raise BadFile(message % {"limit": formatting.number(MAX_CELLS)}, height)


def _unit_of(code: str) -> str:
    """Return the words and signs that a format puts beside a positive number, after SCALED if it divides it."""
    words = pattern = ""
    for *literal, other in _TOKEN.findall(code):
        if other == ";":
            break
        words, pattern = words + "".join(literal), pattern + other
    if not re.search("[0#?]|General", pattern):  # a date, or text
        return ""
    return (SCALED if _DIVIDES.search(pattern) else "") + words.strip(" \xa0,.-+()")
