"""A sheet as a layout reads it. Its headings stay the file's own, so that whatever they say of units still counts."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from django.utils.translation import gettext as _

from core.importers.files.sheets import Line, Sheet
from core.importers.files.sources import BadFile
from core.importers.layouts.headings import mapped_header, places_of
from core.importers.layouts.layout import SKIP, UNREAD, Layout, column_named, text_key
from core.importers.reading.headers import FaultyHeader, Header, find_header
from core.importers.reading.report import Remark
from core.importers.reading.rows import Part, Row, Run
from core.importers.schema.tables import Table
from core.importers.values.cells import Cell, Unknown, text_of, tidy

MOST_NAMED = 10


class MappedPart(Part):
    """One sheet under its header, with a layout's words translated and its values filled in."""

    def __init__(self, sheet: Sheet, table: Table, layout: Layout, run: Run) -> None:
        supplied = {name for name in table.suppliable if run.given.get(name)}
        header = _usual_header(sheet, table, layout, run) or mapped_header(
            sheet, table, layout, {*supplied, *layout.values, *layout.asked}
        )
        # By row, the word for which it is left out.
        self.unwanted: dict[int, str] = {}
        super().__init__(_translated(sheet, header, layout, self.unwanted), header, run)
        self.layout = layout
        self.scales = layout.scales
        self.tally.layout = layout.as_data()
        self.skipped: dict[int, str] = {}
        self.ignored |= {
            at for heading, name in layout.columns.items() if name == UNREAD for at in places_of(heading, header.cells)
        }
        if asked := [name for name in layout.asked if name not in self.given and name not in header.names]:
            message = _("The layout “%(name)s” needs a value with each file for: %(names)s.")
            names = "; ".join(column_named(table, name).heading for name in asked)
            raise FaultyHeader(message % {"name": layout.name, "names": names}, header)
        if twice := [name for name in supplied if layout.values.get(name, run.given[name]) != run.given[name]]:
            raise FaultyHeader(_("“%(name)s” is given twice. Keep one.") % {"name": twice[0]}, header)

    @property
    def given(self) -> Mapping[str, Cell]:
        return {**self.layout.values, **super().given}

    def leaves_out(self, row: Row, fault: object, column: str) -> bool:
        if not (self.layout.skip_unknown and isinstance(fault, Unknown)):
            return False
        self.skipped.setdefault(row.number, row.text(column) or fault.names[0])
        return True

    def record_counts(self) -> None:
        super().record_counts()
        self._warn_of(self.skipped, _("Rows left out, since what they name is not on record: %(rows)s (%(names)s)."))
        self._warn_of(self.unwanted, _("Rows left out by a word, as the layout says: %(rows)s (%(names)s)."))

    def _warn_of(self, left_out: Mapping[int, str], message: str) -> None:
        if names := list(dict.fromkeys(left_out.values())):
            shown = "; ".join(names[:MOST_NAMED]) + ("; …" if names[MOST_NAMED:] else "")
            self.run.report.warnings.append(Remark(str(self.sheet), message % {"rows": len(left_out), "names": shown}))


def _usual_header(sheet: Sheet, table: Table, layout: Layout, run: Run) -> Header | None:
    """Return the header that the table finds by itself, if the layout says nothing of headings."""
    if not (layout.columns or layout.header_row):
        with suppress(BadFile):
            return find_header(sheet, [table], {**layout.values, **run.given})
    return None


def _translated(sheet: Sheet, header: Header, layout: Layout, unwanted: dict[int, str]) -> Sheet:
    meanings = {
        at: {text_key(word): tidy(meaning) for word, meaning in layout.words[column.name].items()}
        for at, column in header.positions.items()
        if layout.words.get(column.name)
    }

    def translate(at: int, cell: Cell) -> Cell:
        return meanings[at].get(text_key(cell), cell) if at in meanings else cell

    def lines() -> Iterator[Line]:
        for number, cells in sheet.lines():
            is_body = number > header.number and cells != header.cells and any(cell != "" for cell in cells)
            read = [translate(at, cell) for at, cell in enumerate(cells)] if is_body else cells
            if words := [cells[at] for at in meanings if is_body and at < len(read) and read[at] == SKIP]:
                unwanted[number] = text_of(words[0])
            else:
                yield number, read

    return replace(sheet, lines=lines) if meanings else sheet
