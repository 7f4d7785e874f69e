"""Excel and OpenDocument workbooks."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from functools import partial
from typing import BinaryIO
from zipfile import ZipFile

from django.utils.translation import gettext as _
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.importers.files import ods, xls, xlsx
from core.importers.files.cell_formats import Shown
from core.importers.files.sheets import Line, Sheet
from core.importers.files.sources import MAX_UNPACKED_BYTES, MEGABYTE, BadFile, Source
from core.importers.values.cells import Cell, decimal_of, tidy

ZIP = b"PK\x03\x04"
SIGNATURES = (ZIP, b"\xd0\xcf\x11\xe0")


def read_workbook(source: Source) -> list[Sheet]:
    with source.open() as stream, _as_refusal():
        shown = _shown_texts(stream)
        stream.seek(0)
        book = CalamineWorkbook.from_filelike(stream)
        return [
            Sheet(
                source,
                partial(_lines, book.get_sheet_by_name(sheet.name), shown.get(sheet.name, {})),
                sheet.name,
                hidden=sheet.visible != SheetVisibleEnum.Visible,
            )
            for sheet in book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        ]


def _shown_texts(stream: BinaryIO) -> dict[str, Shown]:
    if (head := stream.read(len(ZIP))) != ZIP:
        return xls.shown_texts(head + stream.read())
    archive = _within_limit(ZipFile(stream))
    return xlsx.shown_texts(archive) or ods.shown_texts(archive)


@contextmanager
def _as_refusal() -> Iterator[None]:
    """Damage shows as any error of the zip, XML or workbook reader, even a Rust panic, which is no `Exception`."""
    try:
        yield
    except (BadFile, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:
        raise BadFile(_("This workbook cannot be opened: it is damaged, or has a password.")) from error


def _within_limit(archive: ZipFile) -> ZipFile:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise BadFile(_("Unpacked, this workbook is over %(limit)s MB.") % {"limit": MAX_UNPACKED_BYTES // MEGABYTE})
    return archive


def _lines(sheet: CalamineSheet, shown: Shown) -> Iterator[Line]:
    if sheet.start is None:
        return
    # Calamine keeps the empty rows above the data, but not the empty columns to its left.
    first_column = sheet.start[1] + 1
    with _as_refusal():
        for number, values in enumerate(sheet.iter_rows(), 1):
            texts = shown.get(number, {})
            yield number, [texts.get(column) or _cell(value) for column, value in enumerate(values, first_column)]


def _cell(value: object) -> Cell:
    if isinstance(value, datetime):
        return value.date()
    if isinstance(value, date):
        return value
    if isinstance(value, int | float) and not isinstance(value, bool) and math.isfinite(value):
        return decimal_of(value)
    return tidy(str(value))
