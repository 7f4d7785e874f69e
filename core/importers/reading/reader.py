"""Parsing a part's lines into typed rows. Faulty rows are reported, and totals and footnotes are set aside."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import islice, zip_longest
from typing import Any

from django.utils.translation import gettext as _

from core.engine.decimals import CONTEXT, plain
from core.importers.files.sheets import HEAD_ROWS, Line, Sheet
from core.importers.files.sources import MAX_ROWS, BadFile
from core.importers.reading.body import body_lines
from core.importers.reading.report import Remark
from core.importers.reading.rows import Part, Row
from core.importers.reading.titles import check_layout_values
from core.importers.reading.units import StatedUnits, split_unit
from core.importers.reading.unseen import report_unseen
from core.importers.schema.columns import PLUS_FOR_YES, Column, Measure, Number, YesNo, day_of, word_key
from core.importers.values.cells import Ambiguous, BadCell, Cell, text_of
from core.importers.values.numbers import check_grouping
from core.importers.values.periods import periods_in
from core.presentation import formatting

# Lines taken together. So few stay in the processor's cache, and are gone before the garbage collector sees them.
HANDFUL = 250
FIRST_RECORDS = 3
_DASHES = {"-", "–", "—", "−"}
_NOTE = re.compile(r"[*#†¹²³]|\(?\d\) |(примечани[ея]|источник|исполнитель|notes?|source)\b", re.IGNORECASE)
_ROW_NUMBERS = {"", "no", "n", "no п п", "n п п", "п п", "no пп"}


class Reader:
    def __init__(self, part: Part) -> None:
        self.part = part
        self.header = part.header
        self.table = part.header.table
        self.parsers = {column: column.parser(part.sheet) for column in self.table.columns}
        self.width = max(at for at, cell in enumerate(self.header.cells) if cell != "") + 1
        self.unread = {at for at in range(len(self.header.cells)) if at not in self.header.positions} - part.ignored
        self.units = StatedUnits(part)
        self.scales = {} if self.table.scales_figures else part.scales

    def rows(self) -> Iterator[Row]:
        try:
            if not self.units.read_head():
                self.part.run.give_up_on(self.table)
                return
            self.given = self._given()
            check_layout_values(self.part, self.given)
            report_unseen(self.part)
            yield from self._rows(self._body())
            self.units.settle(self._body, self._parsed)
            if not any(any(cells) for _number, cells in self._body()):
                self.part.run.report.warnings.append(
                    Remark(str(self.part.sheet), _("There are no rows under the header."))
                )
        except BadFile as fault:
            self.part.run.give_up_on(self.table)
            if not self.part.run.is_echo(fault.__cause__):
                self.part.refuse(str(fault), fault.row)

    def could_read(self, sheet: Sheet) -> bool:
        """Say whether another sheet starts with what would be sound records under this header."""
        lines = [(at, cells) for at, cells in islice(sheet.lines(), HEAD_ROWS) if sum(cell != "" for cell in cells) > 1]
        try:
            self.given = self._given()
            rows = [self._parsed(*line) for line in lines[:FIRST_RECORDS]]
        except BadFile:
            return False
        records = [row for row in rows if not self._is_total(row)]
        return bool(records) and not any(row.faults or self._has_no_figures(row) for row in records)

    def _rows(self, lines: Iterator[Line]) -> Iterator[Row]:
        # Text after a gap is a footer only if no data follows it.
        footer: list[Row] = []
        after_gap = after_total = False
        for number, cells in lines:
            if all(cell == "" for cell in cells):
                after_gap = True
                continue
            row = self._parsed(number, cells)
            if self._is_total(row):
                after_gap = after_total = row.is_total = True
                self.units.hear_total(row)
                yield from self._total(row)
            elif self.units.is_units(row):
                self.units.hear_units(row)
                row.notice(_("Skipped as a row of units."))
            elif row.faults and self._is_note(row):
                self.units.hear_text(row)
                row.notice(_("Skipped as a note: %(text)s") % {"text": row.label})
            elif row.faults and after_gap and self._has_no_figures(row) and (after_total or _filled(row) == 1):
                self.units.hear_text(row)
                footer.append(row)
            else:
                for checked in (*footer, row):
                    _refuse(checked, checked.faults)
                footer, after_gap, after_total = [], False, False
                if not row.faults:
                    self.units.hear_record(row)
                    self._warn_of_unread(row)
                    yield row
        for row in footer:
            row.warn(_("Skipped as text below the table: %(text)s") % {"text": row.label})

    def _body(self) -> Iterator[Line]:
        # Printed forms number their columns under the header, and repeat the header on each page.
        numbering = [str(number) for number in range(1, self.width + 1)]
        top, headings = self.header.number, self.header.cells
        for number, cells in body_lines(self.part):
            if number > MAX_ROWS:
                raise BadFile(
                    _("The file has more than %(limit)s rows. Split it.") % {"limit": formatting.number(MAX_ROWS)}
                )
            if number <= top + 2 and self.width > 2 and list(map(text_of, cells)) == numbering:
                continue
            if number > top and cells != headings:
                yield number, cells

    def _given(self) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for column in sorted(self.parsers, key=lambda column: column.dated):
            if cell := self.part.given.get(column.name):
                try:
                    values[column.name] = self._read(column, cell, values)
                except BadCell as fault:
                    raise BadFile(f"{column.name} “{cell}”: {fault}") from fault
        return values

    def _parsed(self, number: int, cells: list[Cell]) -> Row:
        row = Row(self.part, number, cells, dict(self.given))
        for position, column in self.header.in_reading_order:
            try:
                cell = cells[position] if position < len(cells) else ""
                row.values[column.name] = self._value(column, cell, row.values)
            except BadCell as fault:
                row.faults[column.name] = fault
        self.table.cross_read(row)
        # In a comma-separated file, an unquoted decimal comma pushes cells past the last heading.
        end = self.width if self.part.sheet.delimiter == "," else len(self.header.cells)
        if any(cell != "" for cell in row.cells[end:]):
            row.faults[""] = BadCell(
                _("The row has more cells than the header. Put quotation marks around a cell with a separator.")
            )
        return row

    def _read(self, column: Column, cell: Cell, values: Mapping[str, Any]) -> Any:
        parse = self.parsers[column]
        return parse(cell, day_of(values)) if column.dated else parse(cell)

    def _value(self, column: Column, cell: Cell, values: Mapping[str, Any]) -> Any:
        given = self.given.get(column.name)
        if cell in _DASHES and isinstance(column, YesNo) and any(PLUS_FOR_YES in own for own in self.habits.values()):
            return False
        if cell == "" or (cell in _DASHES and not column.required):
            if column.required and given is None:
                raise BadCell(_("It cannot be blank."))
            return given
        try:
            value = self._settled(column, cell, values)
        except BadCell:
            # The unit that stands with a figure is checked with the sheet's other statements.
            figure, unit = split_unit(cell) if isinstance(column, Number) and isinstance(cell, str) else (cell, "")
            if not unit:
                raise
            value = self._settled(column, figure, values)
        if (scale := self.scales.get(column.name)) and isinstance(value, Decimal):
            value = Decimal(plain(CONTEXT.multiply(value, scale)))
        if given is not None and value != given:
            raise BadCell(_("The file is being loaded for %(given)s.") % {"given": given})
        return value

    def _settled(self, column: Column, cell: Cell, values: Mapping[str, Any]) -> Any:
        try:
            value = self._read(column, cell, values)
        except Ambiguous as doubt:
            return doubt.settle(self.habits[column], self._all_habits())
        if isinstance(column, Number) and isinstance(cell, str) and (cell.count(".") > 1 or cell.count(",") > 1):
            # Prices may all have three decimals and so show no habit, and one slip would make thousands of them all.
            check_grouping(cell, self._all_habits if column.measure is Measure.PRICE else lambda: self.habits[column])
        return value

    def _all_habits(self) -> set[str]:
        return set().union(*self.habits.values())

    @cached_property
    def habits(self) -> dict[Column, set[str]]:
        """Return how each column writes its figures. This takes a second pass, made only when a cell is ambiguous."""
        habits: dict[Column, set[str]] = {column: set() for column in self.header.positions.values()}
        rows = (cells for _number, cells in self._body())
        while chunk := list(islice(rows, HANDFUL)):
            for position, cells in enumerate(zip_longest(*chunk, fillvalue="")):
                if column := self.header.positions.get(position):
                    habits[column].update(column.habits_among(self._texts_among(cells)))
        return habits

    def _texts_among(self, cells: Sequence[Cell]) -> Sequence[str]:
        return [cell for cell in cells if isinstance(cell, str)]

    def _is_total(self, row: Row) -> bool:
        if self.table.reads_totals:
            return self.table.is_total(row.label)
        # A company may be called Total, but its row is complete.
        return any(name and not row.text(name) for name in row.faults) and self.table.is_total(row.label)

    def _total(self, row: Row) -> Iterator[Row]:
        excused = ("", row.label, *_DASHES)
        if not self.table.reads_totals:
            row.notice(_("Skipped as a total: %(text)s") % {"text": row.label})
        elif mistyped := [name for name in row.faults if row.text(name) not in excused]:
            _refuse(row, mistyped)
        else:
            yield row

    def _is_note(self, row: Row) -> bool:
        first = next(text_of(cell) for cell in row.cells if cell != "")
        is_section = first.endswith(":") and _filled(row) == 1
        is_record = _filled(row) > 2 and all(row.text(column.name) for column in self.parsers if column.required)
        return is_section or (bool(_NOTE.match(first)) and self._has_no_figures(row) and not is_record)

    def _has_no_figures(self, row: Row) -> bool:
        texts = (row.text(column.name) for column in self.header.positions.values() if column.holds_figures)
        return bool(row.label) and not any(text != row.label and any(map(str.isdigit, text)) for text in texts)

    def _is_of_another_date(self, heading: str) -> bool:
        day, periods = self.given.get("date"), periods_in(heading)
        is_known = self.table.column_for(word_key(heading))
        return bool(day and periods and is_known and not any(period.covers(day) for period in periods))

    def _warn_of_unread(self, row: Row) -> None:
        for position in sorted(at for at in self.unread if at < len(row.cells) and row.cells[at] != ""):
            self.unread.remove(position)
            if self.units.cells.holds_units(position, row.cells[position]):
                continue
            heading = text_of(self.header.cells[position])
            if self._is_of_another_date(heading):
                self.part.notice(_("This column is of another date, so it was not read."), heading)
            elif not heading or word_key(heading) not in _ROW_NUMBERS:
                message = _("The table has no such column, so it was not read.")
                remark = Remark(str(self.part.sheet), message, column=heading or str(position + 1))
                self.part.run.report.warnings.append(remark)


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


def _refuse(row: Row, columns: Iterable[str]) -> None:
    for column in sorted(columns, key=lambda name: row.part.positions.get(name, len(row.cells))):
        row.refuse(row.faults[column], column)
