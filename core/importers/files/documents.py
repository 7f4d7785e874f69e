"""The tables of a document, such as a Word file or a web page, as sheets."""

import re
from dataclasses import dataclass, field
from functools import partial

from django.utils.translation import gettext as _

from core.importers.files.limits import Budget, check_length
from core.importers.files.markup import Line, Markup, Merge
from core.importers.files.sheets import HEAD_ROWS, Sheet
from core.importers.files.sources import BadFile, Source
from core.importers.values.cells import Cell, tidy

# How many paragraphs above a table are kept with it, leaving room for its header within HEAD_ROWS.
NEAR_PARAGRAPHS = HEAD_ROWS - 20
MAX_DEPTH = 50
MAX_BETWEEN_PAGES = 3  # paragraphs
_CONTINUED = re.compile(
    r"\(?((продолжение|окончание)( таблицы| списка| реестра)?|(table \d+ )?\(?continued)\W*\d{0,2}\W*", re.I
)
_PAGE = re.compile(r"(стр\w*|лист|page)?\W*\d{1,3}\W*((из|of) \d+)?", re.IGNORECASE)


@dataclass
class Grid:
    """One table as it is read. Its rows are numbered from 1."""

    rows: list[list[Cell]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    # How many of the document's paragraphs stand above it.
    place: int = 0
    # The last row that a merged cell takes in each column.
    taken: dict[int, int] = field(default_factory=dict)

    def next_column(self) -> int:
        """Return the first column of the last row that is free, from 1."""
        cells = self.rows[-1]
        while self.taken.get(len(cells) + 1, 0) >= len(self.rows):
            cells.append("")
        return len(cells) + 1

    def extend(self, other: "Grid") -> None:
        """Add another table's rows below."""
        top = len(self.rows)
        self.rows += other.rows
        self.merges += (merge._replace(top=merge.top + top, bottom=merge.bottom + top) for merge in other.merges)
        self.hidden_rows |= {row + top for row in other.hidden_rows}
        self.struck_rows |= {row + top for row in other.struck_rows}


class Document:
    """The paragraphs and tables of a document, which a parser adds in their order."""

    def __init__(self) -> None:
        self.budget = Budget()
        self.paragraphs: list[str] = []
        self.grids: list[Grid] = []
        # The tables that are being read, the innermost last.
        self.open: list[Grid] = []

    def add_paragraph(self, text: str) -> None:
        check_length(len(text := text.strip()))
        if text := tidy(text):
            self.paragraphs.append(text)

    def open_table(self) -> None:
        if len(self.open) >= MAX_DEPTH:
            raise BadFile(_("Tables are nested more than %(limit)s deep.") % {"limit": MAX_DEPTH})
        self.budget.add_sheet()
        self.open.append(Grid())

    def add_cell(self, text: str, down: int = 1, across: int = 1) -> None:
        grid = self.open[-1]
        row, column = len(grid.rows), grid.next_column()
        self.budget.add_cell(row, column + across - 1, len(text := text.strip()))
        if down * across > 1:
            grid.merges.append(self.budget.add_merge(Merge(row, column, row + down - 1, column + across - 1)))
            grid.taken |= dict.fromkeys(range(column, column + across), row + down - 1)
        grid.rows[-1] += [tidy(text), *[""] * (across - 1)]

    def close_table(self) -> None:
        """End a table. One that has a single row or column only lays text out, so it counts as paragraphs."""
        grid = self.open.pop()
        grid.merges = [merge._replace(bottom=min(merge.bottom, len(grid.rows))) for merge in grid.merges]
        self.budget.reach(len(grid.rows) + NEAR_PARAGRAPHS, max(map(len, grid.rows), default=0))
        filled = [texts for cells in grid.rows if (texts := [str(cell) for cell in cells if cell != ""])]
        if filled and self._continues(grid):
            del self.paragraphs[self.grids[-1].place :]
            self.grids[-1].extend(grid)
        elif len(filled) > 1 and max(map(len, filled)) > 1:
            grid.place = len(self.paragraphs)
            self.grids.append(grid)
        else:
            self.paragraphs.extend(" ".join(texts) for texts in filled)

    def _continues(self, grid: Grid) -> bool:
        """Say whether a table is the last one's next page: it says so or repeats its first row, and has no title."""
        if not self.grids or len(self.paragraphs) - (last := self.grids[-1]).place > MAX_BETWEEN_PAGES:
            return False
        between = [text for text in self.paragraphs[last.place :] if not _PAGE.fullmatch(text)]
        if max(map(len, grid.rows)) != len(last.rows[0]) or not all(map(_CONTINUED.fullmatch, between)):
            return False
        return bool(between) or grid.rows[0] == last.rows[0]

    def sheets(self, source: Source) -> list[Sheet]:
        """Return a sheet for each table. Text between two tables goes with both, since it may speak of either."""
        places = [0, *(grid.place for grid in self.grids), len(self.paragraphs)]
        sheets, particulars = [], list[str]()
        for at, grid in enumerate(self.grids):
            above = self.paragraphs[places[at] : grid.place]
            # What the top of the document says, and its small tables of particulars, hold for all that follows.
            titles = [*particulars, *above][-NEAR_PARAGRAPHS:]
            notes = [text for text in self.paragraphs[grid.place : places[at + 2]] if any(map(str.isalpha, text))]
            sheets.append(_sheet(source, str(at + 1) if len(self.grids) > 1 else "", grid, titles, notes))
            if _is_particulars(grid) and len(particulars) < NEAR_PARAGRAPHS:
                particulars += [*above, *(" ".join(str(cell) for cell in cells if cell != "") for cells in grid.rows)]
            elif not at:
                particulars += above[:-1]
        return sheets


def _is_particulars(grid: Grid) -> bool:
    """Say whether a table is a short list of labels and their values, such as the issuer, the date and the unit."""
    is_small = len(grid.rows) <= NEAR_PARAGRAPHS // 2 and max(map(len, grid.rows)) == 2
    figures = sum(not any(map(str.isalpha, str(cells[-1]))) for cells in grid.rows if cells)
    return is_small and figures * 2 <= len(grid.rows)


def _sheet(source: Source, name: str, grid: Grid, titles: list[str], notes: list[str]) -> Sheet:
    top, width = len(titles), max(map(len, grid.rows))
    markup = Markup(
        merges=[merge._replace(top=merge.top + top, bottom=merge.bottom + top) for merge in grid.merges],
        hidden_rows=[range(row + top, row + top + 1) for row in sorted(grid.hidden_rows)],
        struck_rows={row + top for row in grid.struck_rows},
    )
    rows: list[list[Cell]] = [[text] for text in titles]
    rows += [*grid.rows, []]
    rows += [[text] for text in notes]
    for cells in rows[: top + len(grid.rows)]:
        cells.extend([""] * (width - len(cells)))
    lines: list[Line] = list(markup.filled_down(enumerate(rows, 1)))
    return Sheet(source, partial(iter, lines), name, markup=markup)
