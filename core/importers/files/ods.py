"""The errors and percentages of an OpenDocument workbook, by sheet."""

import re
from itertools import product
from typing import Any
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from core.importers.files.cell_formats import Shown, check_span, percent_text

CONTENT = "content.xml"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_ERROR = re.compile(r"#[^#]|\w+:\d{3}$")


def shown_texts(archive: ZipFile) -> dict[str, Shown]:
    if CONTENT not in archive.namelist():
        return {}
    sheets: dict[str, Shown] = {}
    shown: Shown = {}
    rows, width = range(1, 1), 0
    with archive.open(CONTENT) as stream:
        for _event, element in iterparse(stream):
            if element.tag == f"{_TABLE}table":
                sheets[element.get(f"{_TABLE}name", "")], shown, rows, width = shown, {}, range(1, 1), 0
            elif element.tag == f"{_TABLE}table-row":
                rows, columns = _next(rows, element, "rows"), range(1, 1)
                for cell in element:
                    columns = _next(columns, cell, "columns")
                    if len(cell) or cell.get(f"{_OFFICE}value-type"):
                        width = max(width, columns.stop - 1)
                        check_span(rows.stop - 1, width)
                        if text := _text(cell):
                            for row, column in product(rows, columns):
                                shown.setdefault(row, {})[column] = text
                element.clear()
    return sheets


def _next(last: range, element: Any, axis: str) -> range:
    """Return the rows or columns that an element covers. One element stands for a run of like rows or cells."""
    return range(last.stop, last.stop + int(element.get(f"{_TABLE}number-{axis}-repeated", 1)))


def _text(cell: Any) -> str:
    kind, formula, text = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula"), cell.findtext("{*}p")
    if formula and text and _ERROR.match(text):
        return str(text)
    if formula and not kind and text is None:
        return str(formula)
    return percent_text(float(cell.get(f"{_OFFICE}value"))) if kind == "percentage" else ""
