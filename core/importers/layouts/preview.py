"""Trying a layout on a sheet, with nothing saved: the words that it cannot read, and the first rows that it gives."""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import Any

from core.importers.files.sheets import Sheet
from core.importers.files.sources import BadFile
from core.importers.layouts.descriptions import options_of
from core.importers.layouts.layout import Layout, text_key
from core.importers.layouts.parts import MappedPart
from core.importers.layouts.suggestions import can_read
from core.importers.layouts.unread_money import check_unread_money
from core.importers.reading.headers import Header
from core.importers.reading.reader import Reader
from core.importers.reading.report import Remark, TooManyFaults
from core.importers.reading.rows import Row, Run
from core.importers.schema.columns import Column
from core.importers.schema.tables import Table
from core.importers.values.cells import Cell, Unknown, text_of
from core.models import User
from core.presentation import formatting

ROWS_SHOWN = 10
MAX_WORDS = 40  # of one column
MAX_DISTINCT = 20_000


@dataclass(frozen=True)
class Preview:
    columns: list[Column]
    # Each row's number in the file, and its values in words, with whether each is a figure.
    rows: list[tuple[int, list[tuple[str, bool]]]]
    faults: list[Remark]
    # Whether there are faults besides records that are unknown, which another file of the load may bring.
    is_faulty: bool = False


class _TriedPart(MappedPart):
    strangers = 0

    def leaves_out(self, row: Row, fault: object, column: str) -> bool:
        is_left_out = super().leaves_out(row, fault, column)
        self.strangers += isinstance(fault, Unknown) and not is_left_out
        return is_left_out


def preview_of(sheet: Sheet, table: Table, layout: Layout, actor: User, given: Mapping[str, Cell]) -> Preview:
    run, rows = Run(actor, given), list[Row]()
    try:
        part = _TriedPart(sheet, table, layout, run)
    except BadFile as fault:
        return Preview([], [], [Remark("", str(fault))], is_faulty=True)
    with suppress(TooManyFaults):
        check_unread_money(part, ())
        rows.extend(islice((row for row in Reader(part).rows() if not row.is_total), ROWS_SHOWN))
    columns = [column for column in table.columns if column.name in {*part.positions, *part.given}]
    shown = [(row.number, [(_told(each, row[each.name]), each.holds_figures) for each in columns]) for row in rows]
    faults = [Remark("", each.message, each.row, each.column, each.cell) for each in run.report.faults]
    return Preview(columns, shown, faults, len(faults) > part.strangers)


def unfamiliar_words(sheet: Sheet, header: Header, translated: Mapping[str, Collection[str]]) -> dict[int, list[str]]:
    """Return, by position, the different words that a column cannot read, or that a layout already translates."""
    parsers = {at: column.parser(sheet) for at, column in header.positions.items()}
    known = {at: set(map(text_key, translated.get(column.name, ()))) for at, column in header.positions.items()}
    seen: dict[int, set[Cell]] = {at: {"", "-", "–", "—"} for at in parsers}
    words: dict[int, dict[str, str]] = {at: {} for at in parsers}
    with suppress(BadFile):  # the preview reports it
        for number, cells in sheet.lines():
            for at, column in header.positions.items() if number > header.number and cells != header.cells else ():
                if at >= len(cells) or (cell := cells[at]) in seen[at] or len(words[at]) >= MAX_WORDS:
                    continue
                is_figure = column.holds_figures and any(map(str.isdigit, text_of(cell)))
                if is_figure or len(seen[at]) > MAX_DISTINCT:
                    continue
                if text_key(cell) in known[at] or not can_read(parsers[at], cell):
                    if not _is_record(cells, header.table):
                        continue
                    words[at].setdefault(text_key(cell), text_of(cell))
                seen[at].add(cell)
    return {at: list(found.values()) for at, found in words.items() if found}


def _is_record(cells: list[Cell], table: Table) -> bool:
    """Say whether a line seems to be data, and not a total, a note or a row of units."""
    texts = [text_of(cell) for cell in cells if cell != ""]
    has_figures = any(character.isdigit() for text in texts for character in text)
    return len(set(texts)) > 1 and (has_figures or len(texts) == len(cells)) and not table.is_total(texts[0])


def _told(column: Column, value: Any) -> str:
    match value:
        case None:
            return ""
        case bool():
            return options_of(column)["yes" if value else "no"]
        case Decimal():
            return formatting.number(value)
        case date():
            return formatting.day(value)
    return options_of(column).get(str(value), str(value))
