"""What calamine does not tell of a workbook: it reads an error as a blank, and 41% as 0.41."""

import re

from django.utils.translation import gettext as _

from core.engine.decimals import CONTEXT, plain
from core.importers.files.sources import MAX_CELLS, BadFile
from core.importers.values.cells import decimal_of

_LITERAL = re.compile(r'"[^"]*"|\\.')

# The text that a user sees in each such cell of a sheet: by row, then column, both from 1.
Shown = dict[int, dict[int, str]]


def is_percent_format(code: str) -> bool:
    return "%" in _LITERAL.sub("", code)


def percent_text(fraction: float) -> str:
    return f"{plain(decimal_of(fraction).scaleb(2, CONTEXT))}%"


def check_span(height: int, width: int) -> None:
    """Refuse a sheet whose cells span too large an area. Calamine would set aside memory for the whole rectangle."""
    if height * width > MAX_CELLS:
        message = _("A sheet spans more than %(limit)s cells. Delete its unused rows and columns, or save it as CSV.")
        raise BadFile(message % {"limit": MAX_CELLS}, height)
