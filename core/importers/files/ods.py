"""The markup of an OpenDocument workbook, by sheet."""

import re
from itertools import product
from zipfile import ZipFile

from core.importers.files.archives import local, member_named, scan_xml
from core.importers.files.cell_formats import MAX_FORMAT_LENGTH, SCALED, percent_text
from core.importers.files.limits import Budget
from core.importers.files.markup import Markup, Merge, Shown

CONTENT = "content.xml"
_ERROR = re.compile(r"#[^#]|\w+:\d{3}$")
_FIGURE = re.compile(r"\d[eE][-+]\d|[-−+()\d\s.,/'#]")

Attributes = dict[str, str]


def markup_of(archive: ZipFile, budget: Budget) -> dict[str, Markup]:
    if not member_named(archive, CONTENT):
        return {}
    scan = _Scan(budget)
    if member_named(archive, "styles.xml"):
        scan_xml(archive, "styles.xml", scan.start_style)
    scan_xml(archive, CONTENT, scan.start, scan.end, scan.text)
    return scan.sheets


def shown_texts(archive: ZipFile) -> dict[str, Shown]:
    return {name: markup.shown for name, markup in markup_of(archive, Budget()).items()}


class _Scan:
    """The handlers that gather the markup. One element stands for a run of like rows, columns or cells."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.sheets: dict[str, Markup] = {}
        self.markup = Markup()
        self.rows = self.columns = range(1, 1)
        self.cell: Attributes = {}
        self.texts: list[str] = []
        self.length = self.comments = 0
        # The style being read, those that divide a number or strike it through, and the columns' own.
        self.style = ""
        self.scaled: set[str] = set()
        self.struck: set[str] = set()
        self.column_styles: dict[int, str] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        match local(tag):
            case "table-cell" | "covered-table-cell":
                self.cell, self.texts, self.length = attributes, [], 0
                self.columns = _next(self.columns, attributes, "columns")
            case "p":
                self.length += 1
            case "s":
                self.length += max(int(attributes.get("text:c", 1)), 0)
            case "annotation":
                self.comments += 1
            case "table-row":
                self.rows, self.columns = _next(self.rows, attributes, "rows"), range(1, 1)
                if _is_hidden(attributes):
                    self.markup.hidden_rows.append(self.rows)
            case "table-column":
                self._add_columns(attributes)
            case "table":
                self.budget.add_sheet(name := attributes.get("table:name", ""))
                self.markup = self.sheets[name] = Markup()
                self.rows, self.columns, self.column_styles = range(1, 1), range(1, 1), {}
            case _:
                self.start_style(tag, attributes)

    def _add_columns(self, attributes: Attributes) -> None:
        self.columns = _next(self.columns, attributes, "columns")
        if (style := attributes.get("table:default-cell-style-name", "")) in self.scaled | self.struck:
            self.budget.reach(1, self.columns[-1])
            self.column_styles |= dict.fromkeys(self.columns, style)
        if _is_hidden(attributes):
            self.markup.hidden_columns.append(self.columns)

    def start_style(self, _tag: str, attributes: Attributes) -> None:
        self.style = attributes.get("style:name", self.style)
        if (
            attributes.get("number:display-factor", "1") != "1"
            or attributes.get("style:data-style-name") in self.scaled
        ):
            self.scaled.add(self.style)
        if attributes.get("style:text-line-through-style", "none") != "none":
            self.struck.add(self.style)

    def text(self, piece: str) -> None:
        if not self.comments and (self.length or piece.strip()):
            self.texts.append(piece)

    def end(self, tag: str) -> None:
        match local(tag):
            case "annotation":
                self.comments -= 1
            case "table-cell" | "covered-table-cell":
                self._add_cell(self.cell, "".join(self.texts))

    def _add_cell(self, cell: Attributes, text: str) -> None:
        row, column = self.rows.start, self.columns.start
        down, across = (int(cell.get(f"table:number-{axis}-spanned", 1)) for axis in ("rows", "columns"))
        values = [value for name, value in cell.items() if "value" in name or name == "table:formula"]
        if not (self.length or values):
            return
        length = max([self.length + len(text), *map(len, values)])
        self.budget.add_cell(self.rows[-1], self.columns[-1], length, len(self.rows) * len(self.columns))
        style = cell.get("table:style-name") or self.column_styles.get(column)
        shown, unit = _shown(cell, text.strip()), _unit(cell, text, style in self.scaled)
        if style in self.struck:
            self.markup.struck_rows.update(self.rows)
        if not (shown or unit or down * across > 1):
            return
        for row, column in product(self.rows, self.columns):
            merge = self.budget.add_merge(Merge(row, column, row + down - 1, column + across - 1))
            if down * across > 1:
                self.markup.merges.append(merge)
            if shown or unit:
                (self.markup.shown if shown else self.markup.units).setdefault(row, {})[column] = shown or unit


def _next(last: range, attributes: Attributes, axis: str) -> range:
    return range(last.stop, last.stop + max(int(attributes.get(f"table:number-{axis}-repeated", 1)), 1))


def _is_hidden(attributes: Attributes) -> bool:
    return attributes.get("table:visibility", "visible") != "visible"


def _shown(cell: Attributes, text: str) -> str:
    kind, formula = cell.get("office:value-type"), cell.get("table:formula")
    if formula and _ERROR.match(text):
        return text
    if formula and not kind and not text:
        return formula
    return percent_text(float(cell["office:value"])) if kind == "percentage" else ""


def _unit(cell: Attributes, text: str, is_scaled: bool) -> str:
    if cell.get("office:value-type") not in ("float", "currency"):
        return ""
    return (SCALED if is_scaled else "") + (cell.get("office:currency") or _FIGURE.sub("", text))[:MAX_FORMAT_LENGTH]
