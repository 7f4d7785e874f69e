"""Excel and OpenDocument workbooks."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from functools import partial
from typing import BinaryIO

from django.utils.translation import gettext as _
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.importers.files import ods, word, xls, xlsb, xlsx
from core.importers.files.archives import ZIP, member_named, open_archive, with_one_timestamp
from core.importers.files.limits import Budget
from core.importers.files.markup import Markup
from core.importers.files.sheets import HEAD_ROWS, Line, Sheet
from core.importers.files.sources import MAX_UNPACKED_BYTES, BadFile, Source
from core.importers.values.cells import Cell, decimal_of, tidy

SIGNATURES = (ZIP, b"\xd0\xcf\x11\xe0")


def read_workbook(source: Source) -> list[Sheet]:
    """Return the sheets of a workbook, or the tables of a Word file. The limits are checked before calamine reads."""
    budget = Budget()
    with source.open() as stream, _as_refusal():
        if (head := stream.read(len(ZIP))) != ZIP:
            return _sheets(source, stream, xls.markup_of(head + stream.read(), budget))
        archive = open_archive(stream, MAX_UNPACKED_BYTES)
        if member_named(archive, word.DOCUMENT):
            return word.read_tables(source, archive)
        markups = xlsx.markup_of(archive, budget) | xlsb.markup_of(archive, budget) | ods.markup_of(archive, budget)
        return _sheets(source, with_one_timestamp(archive, stream), markups)


def _sheets(source: Source, stream: BinaryIO, markups: dict[str, Markup]) -> list[Sheet]:
    stream.seek(0)
    book, sheets = CalamineWorkbook.from_filelike(stream), []
    for each in book.sheets_metadata:
        if each.typ == SheetTypeEnum.WorkSheet:
            grid, markup = book.get_sheet_by_name(each.name), markups.get(each.name) or Markup()
            # Calamine keeps the empty rows above the data, but not the empty columns to its left.
            markup.first_column = grid.start[1] + 1 if grid.start else 1
            is_hidden = each.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(source, partial(_lines, grid, markup), each.name, hidden=is_hidden, markup=markup))
    return sheets


@contextmanager
def _as_refusal() -> Iterator[None]:
    """Damage shows as any error of the zip, XML or workbook reader, even a Rust panic, which is no `Exception`."""
    try:
        yield
    except (BadFile, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:
        message = _("This file cannot be opened: it is damaged, has a password, or is not a workbook or a docx file.")
        raise BadFile(message) from error


def _lines(grid: CalamineSheet, markup: Markup) -> Iterator[Line]:
    lines = _own_lines(grid, markup)
    return markup.filled_down(lines) if markup.merges else lines


def _own_lines(grid: CalamineSheet, markup: Markup) -> Iterator[Line]:
    number, was_blank = 0, False
    with _as_refusal():
        for number, values in enumerate(grid.iter_rows() if grid.start else (), 1):
            is_blank = number not in markup.shown and values.count("") == len(values)
            # One blank line is enough to show a gap, however long.
            if not (is_blank and was_blank and number > HEAD_ROWS):
                yield number, _with_shown(["" if value == "" else _cell(value) for value in values], number, markup)
            was_blank = is_blank
    for below in sorted(row for row in markup.shown if row > number):
        yield below, _with_shown([], below, markup)


def _with_shown(cells: list[Cell], number: int, markup: Markup) -> list[Cell]:
    """Put in the errors and percentages. Calamine's rectangle leaves out a formula that has no value."""
    for column, text in markup.shown.get(number, {}).items():
        if (at := column - markup.first_column) >= 0:
            cells.extend([""] * (at + 1 - len(cells)))
            cells[at] = text
    return cells


def _cell(value: object) -> Cell:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, date):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return decimal_of(value)
    return tidy(str(value))
