"""The tables of a Word file, with the text around them."""

import re
from dataclasses import dataclass, field
from zipfile import ZipFile

from django.utils.translation import gettext as _

from core.importers.files.archives import local, member_named, scan_xml
from core.importers.files.documents import Document
from core.importers.files.limits import MAX_COLUMNS
from core.importers.files.margins import MAX_MARGINS, texts_in
from core.importers.files.markup import Margin, Merge
from core.importers.files.sheets import Sheet
from core.importers.files.sources import BadFile, Source

DOCUMENT = "word/document.xml"
NOTES = ("word/footnotes.xml", "word/endnotes.xml")
_PAGE_MARGIN = re.compile(r"word/(header|footer)\d{0,2}\.xml", re.IGNORECASE)
# Text that has been deleted or moved away, former formatting, and the second copy of a drawing.
_UNREAD = {"del", "moveFrom", "tcPrChange", "trPrChange", "rPrChange", "Fallback"}
_OFF = ("0", "false", "off")
_SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def read_tables(source: Source, archive: ZipFile) -> list[Sheet]:
    scan = _Scan()
    for member in (DOCUMENT, *NOTES):
        if member_named(archive, member):
            scan_xml(archive, member, scan.start, scan.end, scan.text)
    if not (sheets := scan.document.sheets(source)):
        raise BadFile(_("This document has no table."))
    members = filter(_PAGE_MARGIN.fullmatch, archive.namelist())
    margins = [*dict.fromkeys(Margin(text) for member in members for text, _at in texts_in(archive, member))]
    for sheet in sheets:
        sheet.markup.margins = margins[:MAX_MARGINS]
    return sheets


@dataclass
class _Cell:
    texts: list[str] = field(default_factory=list)
    across: int = 1
    continues: bool = False


class _Scan:
    """The handlers that read a document's XML, as it stands with all tracked changes accepted."""

    def __init__(self) -> None:
        self.document = Document()
        self.texts: list[str] = []
        self.cells: list[_Cell] = []
        # For each open table: the columns where merged cells start, each with its place among the table's merges.
        self.started: list[dict[int, int]] = []
        self.unread = 0
        self.in_text = False
        # How the run of text is set.
        self.effects: set[str] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = local(tag)
        self.unread += name in _UNREAD
        if self.unread:
            return
        value = next((value for key, value in attributes.items() if local(key) == "val"), "")
        match name:
            case "r":
                self.effects.clear()
            case "strike" | "dstrike" | "vanish" | "vertAlign" if value not in _OFF:
                self.effects.add(value if name == "vertAlign" else name)
            case "t":
                self.in_text = True
            case "tab" | "br" | "cr":
                self.texts.append(" ")
            case "noBreakHyphen":
                self.texts.append("-")
            case _:
                self._start_in_table(name, value)

    def _start_in_table(self, name: str, value: str) -> None:
        match name:
            case "tbl":
                self.document.open_table()
                self.started.append({})
            case "tr":
                self.document.open[-1].rows.append([])
            case "gridBefore":
                self.document.open[-1].rows[-1] += [""] * min(int(value), MAX_COLUMNS)
                self.document.budget.reach(len(self.document.open[-1].rows), int(value))
            case "tc":
                self.cells.append(_Cell())
            case "gridSpan":
                self.cells[-1].across = max(int(value), 1)
            case "vMerge":
                self.cells[-1].continues = value != "restart"

    def text(self, piece: str) -> None:
        if not self.in_text:
            return
        # A footnote's mark must not become a digit of the number before it.
        self.texts.append(piece.translate(_SUPERSCRIPT) if "superscript" in self.effects else piece)
        if self.cells and piece.strip():
            grid = self.document.open[-1]
            if self.effects & {"strike", "dstrike"}:
                grid.struck_rows.add(len(grid.rows))
            if "vanish" in self.effects:
                grid.hidden_rows.add(len(grid.rows))

    def end(self, tag: str) -> None:
        name = local(tag)
        if self.unread:
            self.unread -= name in _UNREAD
        elif name == "t":
            self.in_text = False
        elif name == "p":
            (self.cells[-1].texts.append if self.cells else self.document.add_paragraph)("".join(self.texts))
            self.texts.clear()
        elif name == "tc":
            self._add_cell(self.cells.pop())
        elif name == "tbl":
            self.document.close_table()
            self.started.pop()

    def _add_cell(self, cell: _Cell) -> None:
        grid, started = self.document.open[-1], self.started[-1]
        row, column = len(grid.rows), grid.next_column()
        if not (cell.continues and row > 1):
            started.pop(column, None)
            self.document.add_cell(" ".join(cell.texts), across=cell.across)
            if cell.across > 1:
                started[column] = len(grid.merges) - 1
            return
        own = self.document.budget.add_merge(Merge(row, column, row, column + cell.across - 1))
        self.document.budget.reach(row, own.right)
        if column not in started:
            started[column] = len(grid.merges)
            grid.merges.append(own._replace(top=row - 1))
        grid.merges[started[column]] = grid.merges[started[column]]._replace(bottom=row)
        grid.rows[-1] += [""] * cell.across
