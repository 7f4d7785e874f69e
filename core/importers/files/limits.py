"""The limits on what one file may unfold into. They are checked before memory is set aside for it."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from core.importers.files.cell_formats import check_span
from core.importers.files.markup import Merge
from core.importers.files.sources import MAX_CELLS, MAX_UNPACKED_BYTES, BadFile
from core.presentation import formatting

MAX_SHEETS = 1000
MAX_COLUMNS = 16_384  # as in Excel
MAX_CELL_LENGTH = 32_767  # as in Excel
MAX_NAME_LENGTH = 255
MAX_PATH_LENGTH = 4096
# What any file may have, and how much more for each cell that it spells out.
SPARE_CELLS, CELLS_PER_FILLED = 4_000_000, 10
SPARE_MERGED, MERGED_PER_FILLED = 500_000, 10
SPARE_TEXT, TEXT_PER_FILLED = 20_000_000, 200


@dataclass
class Budget:
    """What all the sheets of one file have taken. A small file cannot claim much by far, repeated or merged cells."""

    sheets: int = 0
    filled: int = 0
    text: int = 0
    merged: int = 0
    # The cells in the rectangles of earlier sheets, and the rectangle of this one.
    spanned: int = 0
    height: int = 0
    width: int = 0

    def add_sheet(self, name: str = "") -> None:
        self.sheets += 1
        self.spanned += self.height * self.width
        self.height = self.width = 0
        if self.sheets > MAX_SHEETS:
            raise BadFile(_("The file has more than %(limit)s sheets or tables. Split it.") % {"limit": MAX_SHEETS})
        if len(name) > MAX_NAME_LENGTH:
            raise BadFile(_("A sheet's name is over %(limit)s characters long.") % {"limit": MAX_NAME_LENGTH})

    def add_cell(self, row: int, column: int, length: int = 0, copies: int = 1) -> None:
        """Count a filled cell with `length` characters, which stands for so many `copies` up to this place."""
        self.filled += 1
        if length:
            check_length(length, row)
            self.text += length * copies
            if self.text > SPARE_TEXT and self.text > self._allowed(SPARE_TEXT, TEXT_PER_FILLED, MAX_UNPACKED_BYTES):
                raise BadFile(_("The file repeats too much text. Split it, or save it as CSV."), row)
        if row > self.height or column > self.width:
            self.reach(row, column)

    def reach(self, row: int, column: int) -> None:
        """Stretch the sheet's rectangle to a cell."""
        self.height, self.width = max(self.height, row), max(self.width, column)
        check_span(self.height, self.width)
        allowed = self._allowed(SPARE_CELLS, CELLS_PER_FILLED, MAX_CELLS)
        if self.spanned + self.height * self.width > allowed or column > MAX_COLUMNS:
            message = _("The sheets span too many cells. Delete their unused rows and columns, or save them as CSV.")
            raise BadFile(message, row)

    def add_merge(self, merge: Merge) -> Merge:
        """Count a merged cell, and return it."""
        if not (0 < merge.top <= merge.bottom and 0 < merge.left <= merge.right):
            raise ValueError(merge)
        self.merged += (merge.bottom - merge.top + 1) * (merge.right - merge.left + 1)
        if self.merged > self._allowed(SPARE_MERGED, MERGED_PER_FILLED, MAX_CELLS):
            raise BadFile(_("Merged cells cover too much of the file. Unmerge them."), merge.top)
        return merge

    def _allowed(self, spare: int, per_filled: int, most: int) -> int:
        return min(spare + per_filled * self.filled, most)


def check_length(length: int, row: int | None = None) -> None:
    if length > MAX_CELL_LENGTH:
        raise BadFile(
            _("A cell is over %(limit)s characters long.") % {"limit": formatting.number(MAX_CELL_LENGTH)}, row
        )
