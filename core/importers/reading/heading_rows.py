"""Headings that take two or three rows, where an upper one names a group of columns."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from core.importers.files.markup import Line, Markup, Merge
from core.importers.files.sheets import MAX_HEADING_LENGTH
from core.importers.values.cells import Cell, text_of
from core.importers.values.unit_phrases import is_only_units

MAX_DEPTH = 3
MAX_STACKED = 100  # headings in a row
_PERIOD = re.compile(r"(\d\d?[./]\d\d?[./])?(19|20)\d\d(-\d\d-\d\d)?")


@dataclass(frozen=True)
class Stack:
    """Rows that may be one header. `parts` has each column's headings from the top down."""

    lines: Sequence[Line]
    parts: list[list[str]]
    # Whether a cell is merged down through them.
    is_tied: bool
    # Whether a heading stands over several columns.
    has_groups: bool

    @property
    def top(self) -> int:
        return self.lines[0][0]

    @property
    def bottom(self) -> int:
        return self.lines[-1][0]

    @property
    def cells(self) -> list[Cell]:
        return [" ".join(texts) for texts in self.parts]

    @property
    def ends_in_units(self) -> bool:
        return all(is_only_units(texts[-1]) for texts in self.parts if len(texts) > 1)

    @property
    def has_gaps(self) -> bool:
        """Say whether its top and bottom fill each other's gaps, as a title and a header do not."""
        upper, lower = _filled(self.lines[0][1]), _filled(self.lines[-1][1])
        return bool(upper - lower) or min(upper) > min(lower)


def stacks_in(head: Sequence[Line], markup: Markup) -> Iterator[Stack]:
    """Yield each run of two or three lines at the top of a sheet that could be a header."""
    lines = list(markup.with_merges(head))
    for first in range(len(lines)):
        for depth in range(2, min(MAX_DEPTH, len(lines) - first) + 1):
            if stack := _stack(lines[first : first + depth], markup):
                yield stack


def _stack(lines: Sequence[tuple[int, list[Cell], list[Merge]]], markup: Markup) -> Stack | None:
    if not all(_may_be_headings(cells) for _number, cells, _merges in lines) or _is_title(
        lines[0], lines[1][1], markup
    ):
        return None
    top, width = lines[0][0], max(len(cells) for _number, cells, _merges in lines)
    parts: list[list[str]] = [[] for _at in range(width)]
    grouped: set[int] = set()
    # From the bottom up, since a group's name spreads only over columns that have a heading below it.
    for _number, cells, merges in reversed(lines):
        owners = _owners(cells, parts, [markup.positions(merge) for merge in merges])
        grouped |= {place for at, owner in owners.items() if owner != at for place in (at, owner)}
        for at, owner in owners.items():
            if (text := text_of(cells[owner])) not in parts[at][:1]:
                parts[at].insert(0, text)
    # A year or a date is a heading within a group. Anywhere else it is a record's.
    periods = {at for _number, cells, _merges in lines for at in _filled(cells) if _is_figure(cells[at])}
    if periods - grouped:
        return None
    is_tied = any(merge.top == top and merge.bottom >= lines[1][0] for merge in lines[0][2])
    return Stack([(number, cells) for number, cells, _merges in lines], parts, is_tied, bool(grouped))


def _owners(cells: list[Cell], below: list[list[str]], merged: list[range]) -> dict[int, int]:
    """Return the position of the cell that heads each column. With no merges, a name goes on over blank cells."""
    owners = {at: at for at in _filled(cells)}
    for covered in merged:
        if covered.start in owners:
            owners |= {at: covered.start for at in covered[: len(below) - covered.start] if below[at]}
    if not any(len(covered) > 1 for covered in merged):
        for at in range(1, len(below)):
            if at not in owners and at - 1 in owners and below[at] and below[at - 1]:
                owners[at] = owners[at - 1]
    return owners


def _may_be_headings(cells: list[Cell]) -> bool:
    texts = [cells[at] for at in _filled(cells)]
    if not 0 < len(texts) <= MAX_STACKED or any(len(text_of(text)) > MAX_HEADING_LENGTH for text in texts):
        return False
    return all(not _is_figure(text) or isinstance(text, date) or _PERIOD.fullmatch(text_of(text)) for text in texts)


def _is_title(line: tuple[int, list[Cell], list[Merge]], below: list[Cell], markup: Markup) -> bool:
    """Say whether a line is a title: a label before a colon, or one text that starts or spans the table."""
    _number, cells, merges = line
    first, *others = sorted(_filled(cells))
    if text_of(cells[first]).endswith(":"):
        return True
    headed = _filled(below)
    spans = [covered for covered in map(markup.positions, merges) if covered.start == first and len(covered) > 1]
    return not others and first <= min(headed) and (not spans or max(headed) in spans[0])


def _filled(cells: list[Cell]) -> set[int]:
    return {at for at, cell in enumerate(cells) if cell != ""}


def _is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or (any(map(str.isdigit, cell)) and not any(map(str.isalpha, cell)))
