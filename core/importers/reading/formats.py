"""Files in a publisher's own layout, which are known by their content and yield rows for ordinary tables.

An app passes such a function to `file_format` in its `importers.register`:

    def rates(source: Source, run: Run) -> list[Extract] | None: ...

It gives None for a file that is not its own, and raises `BadFile` for one of its own that cannot be used.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from core.engine.registry import Registry
from core.importers.files.sheets import Sheet
from core.importers.files.sources import BadFile, Source
from core.importers.reading.headers import Header
from core.importers.reading.rows import Part, Row, Run
from core.importers.schema.columns import Column, day_of
from core.importers.schema.tables import IMPORTERS, Table
from core.importers.values.cells import BadCell, Cell

Refine = Callable[[Iterator[Row]], Iterator[Row]]


class Extract(Part):
    """The rows that one sheet of a feed has for one table. A blank cell leaves a stored value alone.

    The sheet has no header line. `columns` has, by the file's heading, a column named as in the table. `fixed` has
    the values that all rows share. `refine` may change, drop and add rows, once the tables before this one are saved.
    """

    def __init__(
        self,
        sheet: Sheet,
        headings: Sequence[str],
        run: Run,
        table: Table,
        columns: Mapping[str, Column],
        fixed: Mapping[str, Any] | None = None,
        refine: Refine = iter,
    ) -> None:
        known = [heading.upper() for heading in headings]
        if missing := [heading for heading, column in columns.items() if column.required and heading not in known]:
            message = _("The table “%(table)s” also needs these columns: %(names)s.")
            raise BadFile(message % {"table": table.title, "names": "; ".join(missing)})
        positions = {known.index(heading): column for heading, column in columns.items() if heading in known}
        super().__init__(sheet, Header(table, 0, list(headings), positions, []), run)
        self.fixed = fixed or {}
        self.refine = refine

    def rows(self) -> Iterator[Row]:
        readers = [(position, column, column.parser(self.sheet)) for position, column in self.header.in_reading_order]
        rows = (self._parsed(number, cells, readers) for number, cells in self.sheet.lines())
        return self.refine(row for row in rows if not row.faults)

    def _parsed(self, number: int, cells: list[Cell], readers: list[tuple[int, Column, Any]]) -> Row:
        row = Row(self, number, cells, dict(self.fixed))
        for position, column, parse in readers:
            try:
                cell, value = cells[position], None
                if cell != "":
                    value = parse(cell, day_of(row.values)) if column.dated else parse(cell)
                if value is not None:
                    row.values[column.name] = value
                elif column.required:
                    raise BadCell(_("It cannot be blank."))
            except BadCell as fault:
                row.faults[column.name] = fault
                row.refuse(fault, column.name)
                if column.required:
                    break
        return row


Format = Callable[[Source, Run], list[Extract] | None]

_formats: Registry[Format] = Registry("file format")


def file_format(read: Format) -> Format:
    """Register a file format. Formats are tried in the order of their registration."""
    _formats.add(f"{read.__module__}.{read.__qualname__}", read)
    return read


def extracts_of(source: Source, run: Run) -> list[Extract] | None:
    """Return a file's extracts, or None if it is in no registered format."""
    IMPORTERS.run()
    return next((extracts for read in _formats.values() if (extracts := read(source, run)) is not None), None)
