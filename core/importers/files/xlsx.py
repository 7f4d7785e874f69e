"""The markup of an xlsx workbook, by sheet."""

import posixpath
import re
from functools import lru_cache
from zipfile import ZipFile

from core.importers.files.archives import local, member_named, scan_xml
from core.importers.files.cell_formats import BUILT_IN_FORMATS, PLAIN, Style
from core.importers.files.limits import Budget, check_length
from core.importers.files.margins import PAGE_MARGINS, annotations_of, printed_text, texts_in
from core.importers.files.markup import Margin, Markup, Merge, Shown
from core.importers.files.sources import MAX_CELLS

WORKBOOK = "xl/workbook.xml"
STYLES = "xl/styles.xml"
STRINGS = "xl/sharedStrings.xml"
BUILT_IN_PERCENT_FORMATS = {"9", "10"}
_YES = ("1", "true")
_DIGITS = "0123456789"

Attributes = dict[str, str]


def markup_of(archive: ZipFile, budget: Budget) -> dict[str, Markup]:
    if not member_named(archive, WORKBOOK):
        return {}
    styles, lengths = _styles(archive), _string_lengths(archive)
    paths = linked_paths(archive, "xl/_rels/workbook.xml.rels")
    sheets, scanned = {}, set[str]()
    for sheet in _elements(archive, WORKBOOK, "sheet"):
        budget.add_sheet(sheet.get("name", ""))
        scan = _SheetScan(styles, lengths, budget)
        link = next(value for name, value in sheet.items() if local(name) == "id")
        scan_xml(archive, paths[link], scan.start, scan.end, scan.texts.append)
        for member in sorted({*annotations_of(archive, paths[link])} - scanned):
            scanned.add(member)
            scan.markup.margins += (Margin(text, *_place(at) if at else ()) for text, at in texts_in(archive, member))
        sheets[sheet.get("name", "")] = scan.markup
    return sheets


def shown_texts(archive: ZipFile) -> dict[str, Shown]:
    return {name: markup.shown for name, markup in markup_of(archive, Budget()).items()}


def linked_paths(archive: ZipFile, links: str) -> dict[str, str]:
    """Return the members that a workbook links to, by each link's id."""
    return {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"])).lstrip("/")
        for link in _elements(archive, links, "Relationship")
    }


def _elements(archive: ZipFile, member: str, name: str) -> list[Attributes]:
    found: list[Attributes] = []
    scan_xml(archive, member, lambda tag, attributes: found.append(attributes) if local(tag) == name else None)
    return found


def _styles(archive: ZipFile) -> dict[str, Style]:
    """Return the styles that say something, by the numbers that cells know them by."""
    codes = {str(key): code for key, code in BUILT_IN_FORMATS.items()}
    fonts: list[bool] = []
    formats: list[Attributes] = []
    section = ""

    def start(tag: str, attributes: Attributes) -> None:
        nonlocal section
        match section, local(tag):
            case _, "numFmts" | "fonts" | "cellXfs" | "cellStyleXfs" | "dxfs" as name:
                section = name
            case "numFmts", "numFmt":
                codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")
            case "fonts", "font":
                fonts.append(False)
            case "fonts", "strike":
                fonts[-1] = attributes.get("val", "1") in _YES
            case "cellXfs", "xf":
                formats.append(attributes)

    if member_named(archive, STYLES):
        scan_xml(archive, STYLES, start)
    struck, style_of = {str(at) for at, is_struck in enumerate(fonts) if is_struck}, lru_cache(Style.of)
    styles = (style_of(codes.get(each.get("numFmtId", ""), ""), each.get("fontId") in struck) for each in formats)
    return {str(at): style for at, style in enumerate(styles) if style != PLAIN}


def _string_lengths(archive: ZipFile) -> list[int]:
    """Return the length of each shared string. Calamine copies one into every cell that names it."""
    lengths = [0]

    def start(tag: str, attributes: Attributes) -> None:
        if tag.endswith("si"):
            lengths.append(0)
        elif attributes and int(attributes.get("uniqueCount") or 0) > MAX_CELLS:
            raise ValueError("Too many strings are declared")

    def text(piece: str) -> None:
        lengths[-1] += len(piece)

    if member_named(archive, STRINGS):
        scan_xml(archive, STRINGS, start, text=text)
    check_length(max(lengths))
    return lengths[1:]


class _SheetScan:
    """The handlers that gather one sheet's markup. A row or cell with no address follows the last."""

    def __init__(self, styles: dict[str, Style], lengths: list[int], budget: Budget) -> None:
        self.styles, self.lengths, self.budget = styles, lengths, budget
        self.markup = Markup()
        self.row = self.column = 0
        self.cell: Attributes = {}
        self.texts: list[str] = []
        self.value = self.formula = ""

    def start(self, tag: str, attributes: Attributes) -> None:
        self.texts.clear()
        match local(tag) if ":" in tag else tag:
            case "c":
                self.cell, self.value, self.formula = attributes, "", ""
                address = attributes.get("r")
                self.row, self.column = _place(address) if address else (self.row, self.column + 1)
            case "row":
                self.row, self.column = int(attributes.get("r", self.row + 1)), 0
                if _is_hidden(attributes, "ht"):
                    self.markup.hidden_rows.append(range(self.row, self.row + 1))
            case "col" if _is_hidden(attributes, "width"):
                self.markup.hidden_columns.append(range(int(attributes["min"]), int(attributes["max"]) + 1))
            case "mergeCell":
                first, _colon, last = attributes["ref"].replace("$", "").partition(":")
                self.markup.merges.append(self.budget.add_merge(Merge(*_place(first), *_place(last or first))))

    def end(self, tag: str) -> None:
        match local(tag) if ":" in tag else tag:
            case "v" | "t":
                self.value += "".join(self.texts)
            case "f":
                self.formula = "=" + "".join(self.texts)
            case "c" if self.value or self.formula or self.cell.get("t") in ("str", "inlineStr", "e"):
                self._add_cell(self.cell.get("t", "n"), self.value)
            case name if name in PAGE_MARGINS and len(self.markup.margins) < len(PAGE_MARGINS):
                self.markup.margins.append(Margin(printed_text("".join(self.texts))))

    def _add_cell(self, kind: str, value: str) -> None:
        row, column = self.row, self.column
        length = self.lengths[int(value)] if kind == "s" and value else 0 if kind == "n" else len(value)
        self.budget.add_cell(row, column, length or len(self.formula))
        if kind == "e":
            self.markup.shown.setdefault(row, {})[column] = value or "#N/A"
        elif kind == "n" and not value:
            self.markup.shown.setdefault(row, {})[column] = self.formula
        elif style := self.styles.get(self.cell.get("s", "0")):
            style.mark(self.markup, row, column, float(value) if kind == "n" else None)


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in _YES or attributes.get(size) == "0"


def _place(address: str) -> tuple[int, int]:
    letters = address.rstrip(_DIGITS)
    return int(address[len(letters) :]), _column_number(letters)


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("Not an address")
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper())))
