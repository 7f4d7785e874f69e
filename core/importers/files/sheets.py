"""The sheet: a grid of cells, whatever kind of file it came from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from core.importers.files.markup import Line, Markup
from core.importers.files.sources import Source
from core.importers.values.cells import Cell

__all__ = ["HEAD_ROWS", "Line", "Sheet", "possible_headings"]

# How far down a header is looked for.
HEAD_ROWS = 50
MAX_HEADINGS = 300
MAX_HEADING_LENGTH = 500


@dataclass(frozen=True)
class Sheet:
    """A grid of cells from any kind of file. Each call of `lines` streams it anew, numbered as its user sees it."""

    source: Source
    lines: Callable[[], Iterator[Line]]
    name: str = ""
    delimiter: str = ""
    hidden: bool = False
    markup: Markup = field(default_factory=Markup, compare=False)
    # Whether it is text with no line end after its last row.
    unended: bool = False

    def __str__(self) -> str:
        return f"{self.source.name} [{self.name}]" if self.name else self.source.name


def possible_headings(cells: list[Cell]) -> Iterator[tuple[int, str]]:
    """Return the cells of a line that are worth matching against headings, with their positions."""
    texts = ((at, cell) for at, cell in enumerate(cells) if isinstance(cell, str) and cell)
    return ((at, text) for at, text in islice(texts, MAX_HEADINGS) if len(text) <= MAX_HEADING_LENGTH)
