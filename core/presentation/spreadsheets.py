"""Downloads as CSV or Excel:

download(Sheet(_("Values"), [_("Date"), _("Value")], [(day, value), ...]), "xlsx", f"values-{code}")
"""

import csv
import io
import mimetypes
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from django.http import HttpResponse
from django.utils import formats
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from core.engine.lazy import xlsxwriter

WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
_EXCEL_DIGITS = 15
_EXCEL_FIRST_DAY = date(1900, 3, 1)
_WIDEST_COLUMN = 420  # pixels
_LIKE_A_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r\n]")


@dataclass(frozen=True)
class Sheet:
    """A table to download.

    A cell is a Decimal, an int, a date, a bool, None for a blank, or text. A Decimal keeps its decimal places.
    """

    title: Any
    header: Sequence[Any]
    rows: Sequence[Sequence[Any]]


def to_csv(sheet: Sheet) -> bytes:
    """Return a sheet as the CSV that Excel expects in the active language.

    Without the byte order mark it would garble Cyrillic.
    """
    point = formats.get_format("DECIMAL_SEPARATOR")
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if point == "," else ",")
    writer.writerows([_csv_cell(_typed(cell), point) for cell in row] for row in (sheet.header, *sheet.rows))
    return text.getvalue().encode("utf-8-sig")


def to_xlsx(sheet: Sheet) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        page = book.add_worksheet(re.sub(r"[\[\]:*?/\\']", " ", str(sheet.title))[:31].strip())
        page.set_row(0, None, book.add_format({"bold": True, "bottom": 1}))
        write = cell_writer(book)
        for row, cells in enumerate((sheet.header, *sheet.rows)):
            for column, cell in enumerate(cells):
                write(page, (row, column), cell)
        page.freeze_panes(1, 0)
        page.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)
        page.autofit(_WIDEST_COLUMN)
    return content.getvalue()


def cell_writer(book: Any) -> Callable[[Any, tuple[int, int], Any], None]:
    """Return a function that writes a cell on a page of the book. Cells that look alike share one format."""
    style = cache(lambda **properties: book.add_format(properties))
    return lambda page, at, cell: _write_cell(style, page, at, _typed(cell))


FORMATS = {
    "csv": (to_csv, "text/csv; charset=utf-8"),
    "xlsx": (to_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
}


def download(sheet: Sheet, extension: str, name: str) -> HttpResponse:
    write, _content_type = FORMATS[extension]
    return attachment(write(sheet), extension, name)


def attachment(content: bytes, extension: str, name: str) -> HttpResponse:
    """Return a response that downloads a file. `name` may hold a user's text."""
    content_type = (
        FORMATS[extension][1] if extension in FORMATS else (mimetypes.types_map | {".docx": WORD})[f".{extension}"]
    )
    disposition = content_disposition_header(as_attachment=True, filename=file_name(name, extension))
    return HttpResponse(content, content_type, headers={"Content-Disposition": disposition})


def file_name(name: str, extension: str) -> str:
    """Return a name that is safe for a file, made of what may be a user's text."""
    stem = re.sub(r"[^\w.+-]+", "-", name)[:100].strip(".-") or "table"
    return f"{stem}.{extension}"


def _typed(cell: Any) -> Decimal | date | str:
    if isinstance(cell, bool):
        return _("yes") if cell else _("no")
    if isinstance(cell, Decimal | int):
        return Decimal(cell)
    if isinstance(cell, date):
        return cell
    return "" if cell is None else str(cell)


def _csv_cell(cell: Decimal | date | str, point: str) -> str:
    if isinstance(cell, Decimal):
        return format(cell, "f").replace(".", point)
    if isinstance(cell, date):
        return formats.date_format(cell, "SHORT_DATE_FORMAT")
    return f"'{cell}" if _LIKE_A_FORMULA.match(cell) else cell


def _write_cell(style: Callable[..., Any], page: Any, at: tuple[int, int], cell: Decimal | date | str) -> None:
    """Write one cell. A number that Excel would round, or a date that it cannot hold, goes in as text."""
    if isinstance(cell, Decimal):
        digits = format(cell, "f")
        if len(digits.replace(".", "").strip("-0")) > _EXCEL_DIGITS:
            page.write_string(*at, digits, style(align="right"))
        else:
            decimals = "0" * len(digits.partition(".")[2])
            page.write_number(*at, cell, style(num_format=f"#,##0.{decimals}".rstrip(".")))
    elif isinstance(cell, date) and cell >= _EXCEL_FIRST_DAY:
        page.write_datetime(*at, cell, style(num_format=14))  # the reader's own short date
    elif (text := str(cell)).startswith("<r>"):
        # XlsxWriter takes such a string for its own markup, but escapes the pieces of a rich one.
        page.write_rich_string(*at, text[0], text[1], text[2:])
    elif text:
        page.write_string(*at, text)
