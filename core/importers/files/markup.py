"""What a sheet says besides its values: merged cells, hidden rows and columns, and the units in number formats."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from core.engine.lazy import cell_names
from core.importers.values.cells import Cell

Line = tuple[int, list[Cell]]
# The text that a user sees in some cells of a sheet: by row, then column, both from 1.
Shown = dict[int, dict[int, str]]


class Merge(NamedTuple):
    """A merged cell, by its first and last rows and columns, all from 1."""

    top: int
    left: int
    bottom: int
    right: int

    def __str__(self) -> str:
        return str(cell_names.xl_range(self.top - 1, self.left - 1, self.bottom - 1, self.right - 1))


class Margin(NamedTuple):
    """A text outside the cells: a page's header or footer, a text box, or a comment on the cell at a row and column."""

    text: str
    row: int = 0
    column: int = 0


@dataclass(eq=False)
class Markup:
    """One sheet's markup. Rows and columns are numbered from 1, as its user sees them."""

    # The column that each line starts with.
    first_column: int = 1
    merges: list[Merge] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    struck_rows: set[int] = field(default_factory=set)
    # What stands in place of a value: an error, a percentage or a formula that was never worked out.
    shown: Shown = field(default_factory=dict)
    # What a number's format adds to it, such as "$" or "тыс.".
    units: Shown = field(default_factory=dict)
    margins: list[Margin] = field(default_factory=list)

    def positions(self, merge: Merge) -> range:
        """Return the places in a line that a merged cell covers."""
        return range(max(merge.left - self.first_column, 0), merge.right - self.first_column + 1)

    def with_merges(self, lines: Iterable[Line]) -> Iterator[tuple[int, list[Cell], list[Merge]]]:
        """Return each line with the merged cells that reach into it."""
        waiting, reaching = sorted(self.merges, reverse=True), list[Merge]()
        for number, cells in lines:
            while waiting and waiting[-1].top <= number:
                reaching.append(waiting.pop())
            reaching = [merge for merge in reaching if merge.bottom >= number]
            yield number, cells, reaching

    def filled_down(self, lines: Iterable[Line]) -> Iterator[Line]:
        """Repeat each merged value in the rows that it covers, in its first column.

        A row with nothing of its own is only the lower part of a tall one, and is left out. Whether a value also
        spreads across depends on the header: a title or a total's caption does not.
        """
        values: dict[Merge, Cell] = defaultdict(str)
        for number, cells, merges in self.with_merges(lines):
            for merge in merges:
                covered = self.positions(merge)
                opens = merge.top == number and merge.left >= self.first_column and covered.start < len(cells)
                if opens:
                    values[merge] = cells[covered.start]
                # A spreadsheet may keep old values under a merged cell, where nobody sees them.
                for at in range(covered.start + opens, min(covered.stop, len(cells))):
                    cells[at] = ""
            inherited = [merge for merge in merges if merge.top < number and values[merge] != ""]
            if inherited and all(cell == "" for cell in cells):
                continue
            for merge in inherited:
                at = self.positions(merge).start
                cells.extend([""] * (at + 1 - len(cells)))
                cells[at] = values[merge]
            yield number, cells
