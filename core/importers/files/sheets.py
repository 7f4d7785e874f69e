from collections.abc import Callable, Iterator
from dataclasses import dataclass

from core.importers.files.sources import Source
from core.importers.values.cells import Cell

Line = tuple[int, list[Cell]]
# How far down a header is looked for.
HEAD_ROWS = 50


@dataclass(frozen=True)
class Sheet:
    """A grid of cells from any kind of file. Each call of `lines` streams it anew, numbered as its user sees it."""

    source: Source
    lines: Callable[[], Iterator[Line]]
    name: str = ""
    delimiter: str = ""
    hidden: bool = False

    def __str__(self) -> str:
        return f"{self.source.name} [{self.name}]" if self.name else self.source.name
