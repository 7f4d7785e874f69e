"""The errors and percentages of an xlsx workbook, by sheet."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any
from zipfile import ZipFile

from defusedxml.ElementTree import fromstring, iterparse

from core.importers.files.cell_formats import Shown, check_span, is_percent_format, percent_text

WORKBOOK = "xl/workbook.xml"
STYLES = "xl/styles.xml"
BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d+)")


def shown_texts(archive: ZipFile) -> dict[str, Shown]:
    if WORKBOOK not in archive.namelist():
        return {}
    percent_styles = _percent_styles(archive)
    links = {link.get("Id"): link.get("Target") for link in fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    shown = {}
    for sheet in fromstring(archive.read(WORKBOOK)).iterfind("{*}sheets/{*}sheet"):
        target = next((links[value] for name, value in sheet.items() if name.endswith("}id")), None)
        path = str(PurePosixPath("/xl", target or "")).lstrip("/")
        shown[sheet.get("name", "")] = _shown(_cells(archive, path), percent_styles)
    return shown


def _percent_styles(archive: ZipFile) -> set[str]:
    if STYLES not in archive.namelist():
        return set()
    styles = fromstring(archive.read(STYLES))
    formats = BUILT_IN_PERCENT_FORMATS | {
        custom.get("numFmtId")
        for custom in styles.iterfind("{*}numFmts/{*}numFmt")
        if is_percent_format(custom.get("formatCode", ""))
    }
    return {str(at) for at, xf in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if xf.get("numFmtId") in formats}


def _cells(archive: ZipFile, path: str) -> Iterator[tuple[int, int, Any]]:
    """The cells that hold something, with their rows and columns. One with no address follows the last."""
    row = 0
    with archive.open(path) as stream:
        for _event, element in iterparse(stream):
            if element.tag.endswith("}row"):
                row, column = int(element.get("r", row + 1)), 0
                for cell in element:
                    address = _ADDRESS.fullmatch(cell.get("r", ""))
                    row, column = (int(address[2]), _column_number(address[1])) if address else (row, column + 1)
                    if len(cell):
                        yield row, column, cell
                element.clear()


def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))


def _shown(cells: Iterator[tuple[int, int, Any]], percent_styles: set[str]) -> Shown:
    shown: Shown = {}
    height = width = 0
    for row, column, cell in cells:
        height, width = max(height, row), max(width, column)
        check_span(height, width)
        kind, value = cell.get("t", "n"), cell.findtext("{*}v")
        if kind == "e":
            shown.setdefault(row, {})[column] = value
        elif kind == "n" and not value and (formula := cell.findtext("{*}f")):
            shown.setdefault(row, {})[column] = f"={formula}"
        elif kind == "n" and value and cell.get("s") in percent_styles:
            shown.setdefault(row, {})[column] = percent_text(float(value))
    return shown
