"""Reads the key rate and RUONIA from the Bank of Russia's workbook, and from the saved tables of its site."""

import zlib
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from zipfile import BadZipFile, ZipFile

from core.importers import Date, Extract, Number, Percent, Run, Source
from core.importers.files.pages import is_page, read_page
from core.importers.files.sheets import HEAD_ROWS, Line, Sheet, possible_headings
from core.importers.files.workbooks import read_workbook
from core.importers.schema.columns import word_key
from core.importers.schema.tables import table_named
from core.importers.values.cells import text_of
from market.importers.feeds.money_rates import KEY_RATE, RUONIA

_DATES = {"dt", "дата", "дата ставки", "date"}
_RUONIA = {"ruo", "ставка ruonia %", "ставка ruonia % годовых", "ruonia %", "ruonia rate %"}
# These could head any rate, so the page must also name it.
_RATE = {"ставка", "rate"}
_KEY_RATE_NAMES = ("ключевая ставка", "key rate")
_WORKBOOK_MARK = b">ruo<"
_MARK_WITHIN = 20_000  # bytes


def extracts(source: Source, run: Run) -> list[Extract] | None:
    """Return the rates in a workbook or page of the bank's, or None for any other file."""
    sheets = read_page(source) if is_page(source) else read_workbook(source) if _has_mark(source) else []
    return [extract for sheet in sheets if (extract := _extract(sheet, run))] or None


def _has_mark(source: Source) -> bool:
    """Say whether a workbook has the bank's heading, without reading it all. The usual reader reports a damaged one."""
    try:
        with source.open() as stream, ZipFile(stream) as archive:
            names = {"xl/sharedStrings.xml", "xl/worksheets/sheet1.xml"} & set(archive.namelist())
            return any(_WORKBOOK_MARK in archive.open(name).read(_MARK_WITHIN) for name in names)
    except (BadZipFile, EOFError, OSError, RuntimeError, ValueError, zlib.error):
        return False


def _extract(sheet: Sheet, run: Run) -> Extract | None:
    for number, cells in islice(sheet.lines(), HEAD_ROWS):
        keys = {word_key(text): text.upper() for _at, text in possible_headings(cells)}
        day = next((keys[key] for key in keys if key in _DATES), "")
        rate = next((key for key in keys if key in _RUONIA or (key in _RATE and len(keys) == 2)), "")
        if day and rate and (rate in _RUONIA or _names_key_rate(sheet)):
            value = Number("value", percent=Percent.POINTS, signed=True, required=True)
            return Extract(
                replace(sheet, lines=partial(_records, sheet, number)),
                list(map(text_of, cells)),
                run,
                table_named("indicators"),
                {day: Date("date", required=True), keys[rate]: value},
                {"code": (RUONIA if rate in _RUONIA else KEY_RATE).code},
            )
    return None


def _names_key_rate(sheet: Sheet) -> bool:
    """Say whether a title or note starts with the key rate's name. Another rate's page may well mention it."""
    return any(text_of(cells[0]).lower().startswith(_KEY_RATE_NAMES) for _number, cells in sheet.lines() if cells)


def _records(sheet: Sheet, header: int) -> Iterator[Line]:
    """Yield the rows under the header, without the paragraphs that follow a page's table."""
    return (line for line in sheet.lines() if line[0] > header and len(line[1]) > 1 and any(line[1]))
