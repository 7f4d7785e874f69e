"""The named grid of text that every feed is parsed into, whether it came as JSON, XML or CSV."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from django.utils.translation import gettext as _

from core.importers import Column, Extract, Remark, Run, Source, Table
from core.importers.files.sheets import Line, Sheet
from core.importers.reading.formats import Refine
from core.importers.schema.tables import table_named

Record = Mapping[str, str]


@dataclass(frozen=True)
class DataBlock:
    """One table of a feed's file.

    Every cell is text, so no number passes through a float. Headings are looked up in capitals.
    """

    source: Source
    run: Run
    name: str
    headings: Sequence[str]
    lines: Sequence[Line]

    @classmethod
    def of_records(cls, source: Source, run: Run, name: str, records: Sequence[Record]) -> Self:
        headings = list(dict.fromkeys(heading for record in records for heading in record))
        lines: list[Line] = [
            (number, [record.get(heading, "") for heading in headings]) for number, record in enumerate(records, 1)
        ]
        return cls(source, run, name, headings, lines)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {heading.upper(): position for position, heading in enumerate(self.headings)}

    @property
    def sheet(self) -> Sheet:
        return Sheet(self.source, lambda: iter(self.lines), self.name)

    def has(self, *headings: str) -> bool:
        """Say whether the block has any of these columns."""
        return any(heading in self._positions for heading in headings)

    def texts(self, heading: str) -> list[str]:
        """Return a column's cells, or blanks if there is no such column."""
        position = self._positions.get(heading)
        return ["" if position is None else str(cells[position]) for _number, cells in self.lines]

    def where(self, heading: str, test: Callable[[str], Any]) -> Self:
        """Return the block with only the rows whose cell in a column passes a test."""
        return replace(
            self, lines=[line for line, text in zip(self.lines, self.texts(heading), strict=True) if test(text)]
        )

    def extract(
        self, table: Table | str, columns: Mapping[str, Column], refine: Refine = iter, **fixed: Any
    ) -> list[Extract]:
        """Return the block's rows as an extract for a table, in a list that is empty if there are none."""
        if not self.lines:
            return []
        table = table_named(table) if isinstance(table, str) else table
        return [Extract(self.sheet, self.headings, self.run, table, columns, fixed, refine)]

    def notice(self, message: str) -> None:
        self.run.report.notices.append(Remark(str(self.sheet), message))

    def warn(self, message: str) -> None:
        self.run.report.warnings.append(Remark(str(self.sheet), message))

    def notice_empty(self) -> None:
        self.notice(_("The reply is empty, as it is for a day with no data. There is nothing to load."))
