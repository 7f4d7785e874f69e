"""Reporting how far a load has come."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from core.importers.files.sources import MAX_ROWS, BadFile
from core.importers.reading.rows import Part, Row

Progress = Callable[[int, int], None]

STRIDE = 2000


class Meter:
    """A counter of the rows read. Finding their total costs a pass, so it is done only for a listener."""

    def __init__(self, parts: Sequence[Part], tell: Progress | None) -> None:
        self.tell = tell
        self.done = self.total = 0
        for part in parts if tell else ():
            with suppress(BadFile):  # the reader reports it
                self.total += sum(1 for _line in islice(part.sheet.lines(), MAX_ROWS))

    def watch(self, rows: Iterable[Row]) -> Iterator[Row]:
        for row in rows:
            self.done += row.size
            if self.tell and self.done % STRIDE < row.size:
                self.tell(self.done, max(self.done, self.total))
            yield row
