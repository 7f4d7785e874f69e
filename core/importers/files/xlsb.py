"""The markup of an xlsb workbook, by sheet. Its parts are runs of binary records, described in [MS-XLSB]."""

import io
from collections.abc import Iterator
from enum import IntEnum
from struct import pack, unpack, unpack_from
from typing import IO
from zipfile import ZipFile

from core.engine.lazy import xlrd
from core.importers.files.archives import member_named
from core.importers.files.cell_formats import BUILT_IN_FORMATS, Style
from core.importers.files.limits import Budget
from core.importers.files.markup import Markup, Merge
from core.importers.files.xlsx import linked_paths

WORKBOOK = "xl/workbook.bin"
_HIDDEN_ROW, _HIDDEN_COLUMN, _STRUCK = 0x1000, 0x1, 0x8


class Record(IntEnum):
    ROW = 0
    SHORT_NUMBER = 2
    ERROR = 3
    NUMBER = 5
    TEXT = 6
    SHARED_TEXT = 7
    FORMULA_TEXT = 8
    FORMULA_NUMBER = 9
    FORMULA_ERROR = 11
    STRING = 19
    FONT = 43
    FORMAT = 44
    STYLE = 47
    COLUMNS = 60
    SHEET = 156
    MERGE = 176
    CELL_STYLES = 617


def markup_of(archive: ZipFile, budget: Budget) -> dict[str, Markup]:
    if not member_named(archive, WORKBOOK):
        return {}
    paths, styles = linked_paths(archive, "xl/_rels/workbook.bin.rels"), _styles(archive)
    lengths = [len(data) // 2 for kind, data in _records(archive, "xl/sharedStrings.bin") if kind == Record.STRING]
    sheets = {}
    for kind, data in _records(archive, WORKBOOK):
        if kind == Record.SHEET:
            link, end = _string(data, 8)
            name = _string(data, end)[0]
            budget.add_sheet(name)
            sheets[name] = _sheet(_records(archive, paths[link]), styles, lengths, budget)
    return sheets


def _styles(archive: ZipFile) -> dict[int, Style]:
    codes, struck, styles = dict(BUILT_IN_FORMATS), list[bool](), list[Style]()
    for kind, data in _records(archive, "xl/styles.bin"):
        if kind == Record.FORMAT:
            codes[unpack_from("<H", data)[0]] = _string(data, 2)[0]
        elif kind == Record.FONT:
            struck.append(bool(data[2] & _STRUCK))
        elif kind == Record.CELL_STYLES:  # those before were the named styles
            styles.clear()
        elif kind == Record.STYLE:
            code, font = unpack_from("<2H", data, 2)
            styles.append(Style.of(codes.get(code, ""), font < len(struck) and struck[font]))
    return dict(enumerate(styles))


def _sheet(
    records: Iterator[tuple[int, bytes]], styles: dict[int, Style], lengths: list[int], budget: Budget
) -> Markup:
    markup, row = Markup(), 1
    for kind, data in records:
        if kind == Record.ROW:
            row = unpack_from("<I", data)[0] + 1
            if unpack_from("<H", data, 10)[0] & _HIDDEN_ROW:
                markup.hidden_rows.append(range(row, row + 1))
        elif Record.SHORT_NUMBER <= kind <= Record.FORMULA_ERROR:
            column, style = unpack_from("<I", data)[0] + 1, styles.get(int.from_bytes(data[4:7], "little"))
            length = lengths[unpack_from("<I", data, 8)[0]] if kind == Record.SHARED_TEXT else len(data) // 2
            budget.add_cell(row, column, length)
            if kind in (Record.ERROR, Record.FORMULA_ERROR):
                markup.shown.setdefault(row, {})[column] = xlrd.error_text_from_code.get(data[8], "#N/A")
            elif style:
                style.mark(markup, row, column, _number(kind, data))
        elif kind == Record.COLUMNS and data[16] & _HIDDEN_COLUMN:
            first, last = unpack_from("<2I", data)
            markup.hidden_columns.append(range(first + 1, last + 2))
        elif kind == Record.MERGE:
            top, bottom, left, right = unpack_from("<4I", data)
            markup.merges.append(budget.add_merge(Merge(top + 1, left + 1, bottom + 1, right + 1)))
    return markup


def _number(kind: int, data: bytes) -> float | None:
    if kind in (Record.NUMBER, Record.FORMULA_NUMBER):
        return float(unpack_from("<d", data, 8)[0])
    if kind != Record.SHORT_NUMBER:
        return None
    # The two lowest bits say whether it is in hundredths, and whether it is whole or the top half of a float.
    (bits,) = unpack_from("<i", data, 8)
    value = float(bits >> 2 if bits & 2 else unpack("<d", pack("<2i", 0, bits & ~3))[0])
    return value / 100 if bits & 1 else value


def _records(archive: ZipFile, name: str) -> Iterator[tuple[int, bytes]]:
    if member := member_named(archive, name):
        stream = io.BytesIO(archive.read(member))
        while (kind := _varint(stream)) is not None:
            yield kind, stream.read(_varint(stream) or 0)


def _varint(stream: IO[bytes]) -> int | None:
    value = 0
    for shift in range(0, 28, 7):
        if not (byte := stream.read(1)):
            return None
        value |= (byte[0] & 0x7F) << shift
        if byte[0] < 0x80:
            break
    return value


def _string(data: bytes, start: int) -> tuple[str, int]:
    end = start + 4 + 2 * unpack_from("<I", data, start)[0]
    return data[start + 4 : end].decode("utf-16-le"), end
