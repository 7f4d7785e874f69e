"""Everything that one sheet says of its units, gathered while it is read, and then applied or refused."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, takewhile
from pathlib import PurePath

from core.importers.files.sheets import HEAD_ROWS, Line, Sheet
from core.importers.reading.rows import Part, Row
from core.importers.reading.units import agreement
from core.importers.reading.units.asides import Asides, as_footnote, weakened
from core.importers.reading.units.cells import UnitCells, is_units, joined, suffix_of, texts_of
from core.importers.reading.units.resolution import Resolver
from core.importers.reading.units.statements import ONE, Force, Place, Statement, Subjects
from core.importers.values.cells import Cell, text_of
from core.importers.values.unit_phrases import is_only_units, phrases_in

REMEMBERED_ROWS = 50_000
_SUM = re.compile(r"итог|всего|total|общее", re.IGNORECASE)
_SENTENCE = re.compile(r"\b(все|указан|приведен|выражен|представлен|all\b|are\b|stated|shown)|: ?\S", re.IGNORECASE)
_SERIAL = re.compile(r"(?<![\d'’])[_ -]0+\b")


class StatedUnits:
    """The statements of units in one sheet. The reader tells it of every line, and then has it `settle`.

    The result is the part's `scaling`, or faults that name the cells.
    """

    def __init__(self, part: Part) -> None:
        self.part = part
        self.subjects = Subjects(part.header)
        self.cells = UnitCells(self.subjects)
        self.statements: list[Statement] = []
        self.in_cells = False
        self.asides = Asides(part.header.table.scales_figures)
        self.resolver = Resolver(part)

    def read_head(self) -> bool:
        """Gather what the names, titles and headings say, and say whether the rows are worth reading."""
        if not self.subjects.numbers:
            return True
        sheet, header, general = self.part.sheet, self.part.header, self.subjects.general
        for at, heading in enumerate(self.cells.headings):
            place = Place(heading, header.number, heading)
            if column := self.subjects.numbers.get(at):
                self.statements += self.subjects.own(place, column)
            elif at not in self.cells.of_units | self.cells.of_multiples and is_only_units(heading):
                # «Сумма в рублях» heads a column of its own, but «Суммы указаны в рублях» is a note beside the header.
                is_note = _SENTENCE.search(heading)
                self.statements += (each for each in general(place) if is_note or each.scale not in (None, ONE))
        label: list[str] = []
        for number, cells in takewhile(lambda line: line[0] < header.number, sheet.lines()):
            # A group's heading that has become a part of its columns' headings speaks there.
            own = [text for text in texts_of(cells) if is_only_units(text) or not self._is_in_a_heading(text)]
            is_code = all(map(str.isdigit, own))  # a form may put it under its label
            self.statements += general(Place(joined([*label, *own] if own and is_code else own), number))
            label = [text for text in own if is_only_units(text) and not phrases_in(text)]
        self.statements += general(Place(sheet.name))
        for each in general(Place(_without_serial(PurePath(sheet.source.name).stem))):
            self.statements.append(each if each.scale != ONE and each.units else replace(each, force=Force.PASSING))
        self.statements += self._in_margins()
        for cover in self.part.covers:
            self.statements += weakened(self._on_cover(cover), Force.PASSING)
        if not self.part.header.table.scales_figures:
            self._resolve([each for each in self.statements if each.force is not Force.PASSING])
        return not self.resolver.refused

    def is_units(self, row: Row) -> bool:
        """Say whether a line is a row of units, and no record."""
        return (bool(row.faults) or self._may_be_a_caption(row)) and is_units(row)

    def hear_units(self, row: Row) -> None:
        """Take a row of units. Each is about the column that it stands in, unless one text fills the row."""
        said = self.asides.said[row.number] = []
        is_spread = len(texts_of(row.cells)) == 1 and sum(cell != "" for cell in row.cells) > 1
        is_labelled = any(text_of(cell)[:1].isdigit() for cell in row.cells)
        if is_spread or is_labelled:
            said += self.subjects.general(Place(joined(texts_of(row.cells)), row.number))
            return
        for at, cell in enumerate(row.cells[: len(self.cells.headings)]):
            place = Place(text_of(cell), row.number, self.cells.headings[at])
            if column := self.subjects.numbers.get(at):
                said += self.subjects.own(place, column)
            elif at not in self.subjects.unread or len(texts_of(row.cells)) == 1:
                said += self.subjects.general(place)

    def hear_text(self, row: Row) -> None:
        """Take a caption, a footnote or other text that is no record."""
        self.part.notes.append(text := joined(texts_of(row.cells)))
        self.asides.said[row.number] = list(self.subjects.general(Place(text, row.number)))

    def hear_total(self, row: Row) -> None:
        """Take a total's label, and any unit that stands with its figures."""
        if self._may_be_a_caption(row) or (self.part.header.table.scales_figures and not _SUM.search(row.label)):
            self.hear_record(row)  # a register's row for many holders, or a caption over them
            return
        self.asides.totals.add(row.number)
        words = [text for text in texts_of(row.cells) if any(map(str.isalpha, text)) and not suffix_of(text)]
        in_figures = (each for each in self.cells.statements(row.number, row.cells) if each.place.text not in words)
        self.asides.said[row.number] = [*self.subjects.general(Place(joined(words), row.number)), *in_figures]

    def hear_record(self, row: Row) -> None:
        """Take a row of the table. One with no figures may be a caption, which only the table can tell."""
        if not self.subjects.numbers:
            return
        if self._may_be_a_caption(row):
            self.hear_text(row)
            return
        self.hear_records(row.number, row.number)
        self.in_cells = self.in_cells or any(self.cells.statements(row.number, row.cells))

    def hear_records(self, first: int, last: int, columns: Sequence[Sequence[Cell]] = ()) -> None:
        """Take a run of faultless records, given column by column."""
        self.asides.note_records(first, last)
        if columns and not self.in_cells:
            self.in_cells = any(self.cells.any_among(at, columns[at]) for at in self.cells.watched)

    def settle(self, lines: Callable[[], Iterator[Line]], parse: Callable[[int, list[Cell]], Row]) -> None:
        """Fix each column's scale, and read the rows again if there are units to check them against."""
        of_the_table, captions = self.asides.by_reach()
        self.statements += of_the_table
        self._resolve([*self.statements, *(each for said in captions.values() for each in said)])
        checked = agreement.worth_checking(self.statements)
        if self.resolver.refused or not (checked or captions or self.in_cells):
            return
        section: list[Statement] = []
        seen: set[tuple[object, ...]] = set()
        for number, cells in lines():
            if number in self.asides.said or not any(cells):
                if number in captions:
                    section, seen = captions[number], set()
                continue
            if self._is_like_one_seen(cells, seen) or (row := parse(number, cells)).faults:
                continue
            own = list(self.cells.statements(number, cells)) if self.in_cells else []
            self.resolver.resolve_row(row, own)
            for statement in (*checked, *section, *own):
                if statement.place not in self.resolver.refused and (objection := agreement.objection(statement, row)):
                    self.resolver.refuse(statement, objection)

    def _in_margins(self) -> Iterator[Statement]:
        """Yield what page headers, text boxes and comments say. A comment on a heading is about its column."""
        markup, header = self.part.sheet.markup, self.part.header
        for text, row, column in markup.margins:
            place, at = Place(text, row or None), column - markup.first_column
            if not row or row <= header.number - max(len(header.stacked), 1):
                yield from map(as_footnote, self.subjects.general(place))
            elif at in self.subjects.numbers and row <= header.number:
                yield from self.subjects.own(place, self.subjects.numbers[at])

    def _on_cover(self, cover: Sheet) -> Iterator[Statement]:
        """Yield what another sheet says of units, unless it has a table of its own that this would be about."""
        lines = [texts_of(cells) for _number, cells in islice(cover.lines(), HEAD_ROWS)]
        if sum(len(texts) > 2 for texts in lines) < 2:
            for text in map(joined, lines):
                yield from (each for each in self.subjects.general(Place(text)) if each.force is not Force.PASSING)

    def _may_be_a_caption(self, row: Row) -> bool:
        figures = (row[column.name] for column in self.subjects.numbers.values())
        return self.part.header.table.scales_figures and all(figure is None for figure in figures)

    def _resolve(self, statements: Sequence[Statement]) -> None:
        for column in self.subjects.numbers.values():
            self.resolver.resolve(column, statements)

    def _is_like_one_seen(self, cells: Sequence[Cell], seen: set[tuple[object, ...]]) -> bool:
        """Say whether a row differs from a checked one only in its digits, so that a long series is checked quickly."""
        if self.part.header.table.scales_figures:
            return False
        positions = self.part.header.positions
        shape = tuple(
            (_shape(cell) if at in positions and positions[at].holds_figures else cell)
            for at, cell in enumerate(cells)
            if at in positions or self.in_cells
        )
        if shape in seen:
            return True
        if len(seen) >= REMEMBERED_ROWS:
            seen.clear()
        seen.add(shape)
        return False

    def _is_in_a_heading(self, text: str) -> bool:
        return any(text in self.cells.headings[at] for at in self.part.header.positions)


def _without_serial(name: str) -> str:
    """Return a file's name without a number such as that of part_000, unless it follows a currency."""
    bare = _SERIAL.sub("", name)
    return name if phrases_in(bare) else bare


def _shape(cell: Cell) -> object:
    """Return whether a figure is blank or zero, and the signs and words that stand with it."""
    text = text_of(cell)
    return bool(text.strip("0.,")), text.strip("0123456789.,- ")
