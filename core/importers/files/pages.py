"""The tables of a saved web page, with the text around them. Many systems save such a page under the name .xls."""

import codecs
import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from django.utils.translation import gettext as _

from core.importers.files.delimited import encoding_of
from core.importers.files.documents import Document
from core.importers.files.limits import MAX_COLUMNS
from core.importers.files.sheets import Sheet
from core.importers.files.sources import MEGABYTE, BadFile, Source

MAX_PAGE_BYTES = 50 * MEGABYTE
HEAD_BYTES = 4096
_START = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--(?s:.*?)-->\s*)*+"
    r"<(!doctype html|(html|head|body|meta|title|style|table|div|p|h[1-6]|center|section)[\s>])",
    re.IGNORECASE,
)
_CHARSET = re.compile(r"<(?:meta|\?xml)[^<>]*?(?:charset|encoding) ?= ?[\"']?([\w-]{1,40})", re.IGNORECASE)
_HIDDEN = re.compile(r"display ?: ?none|visibility ?: ?(hidden|collapse)", re.IGNORECASE)
_BLOCKS = {"p", "div", "br", "li", "dt", "caption", "title", "section", "hr", *(f"h{level}" for level in range(1, 7))}
_UNREAD = {"script", "style", "template", "select", "nav", "svg", "xml"}
_STRUCK = {"s", "strike", "del"}
_SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def is_page(source: Source) -> bool:
    return bool(_START.match(_head(source)))


def read_page(source: Source) -> list[Sheet]:
    parser = _Parser()
    try:
        parser.feed(_text(source))
    except AssertionError:  # how the parser refuses an unknown declaration
        raise BadFile(_("This web page is damaged.")) from None
    if parser.document.open:
        raise BadFile(_("The page ends in the middle of a table, so it is cut short. Save it again."))
    parser.end_paragraph()
    if not (sheets := parser.document.sheets(source)):
        raise BadFile(_("This is a web page with no table, perhaps an error message."))
    return sheets


def _head(source: Source) -> str:
    with source.open() as stream:
        head = stream.read(HEAD_BYTES)
    is_wide = head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return head.decode("utf-16" if is_wide else "utf-8-sig", "replace")


def _text(source: Source) -> str:
    """Decode a page. One that was saved anew as Unicode often still declares its old encoding."""
    with source.open() as stream:
        content = stream.read(MAX_PAGE_BYTES + 1)
    if len(content) > MAX_PAGE_BYTES:
        raise BadFile(_("The file is over %(limit)s MB. Split it.") % {"limit": MAX_PAGE_BYTES // MEGABYTE})
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ["utf-16"] if is_wide else ["utf-8-sig", *_CHARSET.findall(_head(source))[:1]]:
        try:
            text = content.decode(encoding)
            text.encode()  # some codecs give halves of characters
        except (UnicodeError, LookupError):
            continue
        return text
    return content.decode(encoding_of(source))


@dataclass
class _Cell:
    down: int
    across: int
    texts: list[str] = field(default_factory=list)


class _Parser(HTMLParser):
    """A reader of tables and paragraphs. As in a browser, a cell or row also ends where the next begins."""

    def __init__(self) -> None:
        super().__init__()
        self.document = Document()
        self.texts: list[str] = []
        # The cell that is being read in each open table.
        self.cells: list[_Cell | None] = []
        self.unread = self.raised = ""
        # How many elements like the unread one are open.
        self.depth = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = {name: value or "" for name, value in attrs}
        is_hidden = "hidden" in attributes or bool(_HIDDEN.search(attributes.get("style", "")))
        if self.unread:
            self.depth += tag == self.unread
        elif tag in _UNREAD or (is_hidden and tag == "span"):
            self.unread, self.depth = tag, 1
        elif tag == "table":
            self._open_table()
        elif tag in _BLOCKS:
            self.end_paragraph()
        elif tag == "sup":
            self.raised = tag
        elif self.cells:
            self._start_in_table(tag, attributes, is_hidden)

    def _start_in_table(self, tag: str, attributes: dict[str, str], is_hidden: bool) -> None:
        grid = self.document.open[-1]
        if tag in ("tr", "td", "th"):
            self._end_cell()
            if tag == "tr" or not grid.rows:
                grid.rows.append([])
                self.document.budget.reach(len(grid.rows), 1)
            if tag != "tr":
                self.cells[-1] = _Cell(_span(attributes, "rowspan"), _span(attributes, "colspan"))
            elif is_hidden:
                grid.hidden_rows.add(len(grid.rows))
        if tag in _STRUCK or "line-through" in attributes.get("style", ""):
            grid.struck_rows.add(len(grid.rows))

    def handle_endtag(self, tag: str) -> None:
        if self.unread:
            self.depth -= tag == self.unread
            self.unread = self.unread if self.depth else ""
        elif tag in _BLOCKS:
            self.end_paragraph()
        elif tag == "sup":
            self.raised = ""
        elif self.cells and tag in ("td", "th", "tr", "table"):
            self._end_cell()
            if tag == "table":
                self.cells.pop()
                self.document.close_table()

    def handle_data(self, data: str) -> None:
        if not self.unread:
            # A footnote's mark must not become a digit of the number before it.
            self._texts().append(data.translate(_SUPERSCRIPT) if self.raised else data)

    def end_paragraph(self) -> None:
        if self.cells and self.cells[-1]:
            self._texts().append(" ")
        else:
            self.document.add_paragraph(" ".join("".join(self.texts).split()))
            self.texts.clear()

    def _texts(self) -> list[str]:
        return cell.texts if self.cells and (cell := self.cells[-1]) else self.texts

    def _open_table(self) -> None:
        # A cell that holds a table only lays the page out, and its text is a title.
        self.document.add_paragraph(" ".join("".join(self._texts()).split()))
        self._texts().clear()
        self.document.open_table()
        self.cells.append(None)

    def _end_cell(self) -> None:
        if cell := self.cells[-1]:
            self.document.add_cell(" ".join("".join(cell.texts).split()), cell.down, cell.across)
        self.cells[-1], self.raised = None, ""


def _span(attributes: dict[str, str], name: str) -> int:
    """Return how many rows or columns a cell covers. A browser takes nonsense for one, and no rows for all."""
    digits = re.match(r"\s*([0-9]{1,9})", attributes.get(name, ""))
    span = int(digits[1]) if digits else 1
    return span or (MAX_COLUMNS if name == "rowspan" else 1)
