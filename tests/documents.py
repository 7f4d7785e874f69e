"""One table with merged cells, written in every format that can have them.

In a table, "^" is a cell merged with the one above it, and "<" with the one to its left.
"""

import io
import struct
import zipfile
from html import escape

import xlsxwriter
import xlwt

from core.importers import Source


def grid(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def spans(rows):
    """Yields each cell that is not covered: its row, column, text, height and width."""
    for top, cells in enumerate(rows):
        for left, text in enumerate(cells):
            if text not in ("^", "<"):
                down = [*(row[left : left + 1] == ["^"] for row in rows[top + 1 :]), False].index(False) + 1
                across = [*(cell == "<" for cell in cells[left + 1 :]), False].index(False) + 1
                yield top, left, text, down, across


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return content.getvalue()


def xlsx(rows, hidden=()):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for top, left, text, down, across in spans(rows):
            if down * across > 1:
                sheet.merge_range(top, left + 1, top + down - 1, left + across, text)
            else:
                sheet.write(top, left + 1, text)
        for number in hidden:
            sheet.set_row(number - 1, options={"hidden": True})
    return content.getvalue()


def xls(rows, hidden=()):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("A")
    for top, left, text, down, across in spans(rows):
        if down * across > 1:
            sheet.write_merge(top, top + down - 1, left, left + across - 1, text)
        else:
            sheet.write(top, left, text)
    for number in hidden:
        sheet.row(number - 1).hidden = True
    book.save(content)
    return content.getvalue()


def xlsb(rows, hidden=()):
    def record(kind, data=b""):
        return b"".join(bytes([n] if n < 128 else [n & 127 | 128, n >> 7]) for n in (kind, len(data))) + data

    def string(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    cells, merges = dict.fromkeys(range(len(rows)), b""), b""
    for top, left, text, down, across in spans(rows):
        cells[top] += record(6, struct.pack("<2I", left, 0) + string(text)) if text else b""
        if down * across > 1:
            merges += record(176, struct.pack("<4I", top, top + down - 1, left, left + across - 1))
    data = b"".join(
        record(0, struct.pack("<2I2HBI", top, 0, 300, 0x1000 * (top + 1 in hidden), 0, 0)) + own
        for top, own in cells.items()
    )
    size = record(148, struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1))
    sheet = record(156, struct.pack("<2I", 0, 1) + string("rId1") + string("A"))
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    link = '<Relationships><Relationship Id="rId1" Type="{}/{}" Target="{}"/></Relationships>'.format
    return zipped(
        {
            "_rels/.rels": link(kind, "officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": record(131) + record(143) + sheet + record(144) + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": link(kind, "worksheet", "worksheets/sheet1.bin"),
            "xl/worksheets/sheet1.bin": record(129) + size + record(145) + data + record(146) + merges + record(130),
        }
    )


def ods_of(tables):
    names = (f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text"))
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:spreadsheet {' '.join(names)}>{tables}</office:spreadsheet>",
        }
    )


def ods(rows, hidden=()):
    cells = [["<table:covered-table-cell/>"] * len(row) for row in rows]
    for top, left, text, down, across in spans(rows):
        span = f'table:number-rows-spanned="{down}" table:number-columns-spanned="{across}"'
        cell = f'<table:table-cell {span} office:value-type="string"><text:p>{escape(text)}</text:p></table:table-cell>'
        cells[top][left] = cell if text else "<table:table-cell/>"
    shown = ("visible", "filter")
    lines = (
        f'<table:table-row table:visibility="{shown[at in hidden]}">{"".join(row)}</table:table-row>'
        for at, row in enumerate(cells, 1)
    )
    return ods_of(f'<table:table table:name="A">{"".join(lines)}</table:table>')


def html(rows, hidden=(), above="", below="", encoding="utf-8"):
    lines = ['<tr style="display: none">' if at in hidden else "<tr>" for at in range(1, len(rows) + 1)]
    for top, _left, text, down, across in spans(rows):
        lines[top] += f"<td rowspan={down} colspan={across}>{escape(text)}"
    page = f'<html><meta charset="{encoding}"><p>{above}</p><table>{"".join(lines)}</table><p>{below}</p></html>'
    return page.encode(encoding)


def docx(rows, hidden=(), above="", below=""):
    def paragraph(text, style=""):
        return f"<w:p><w:r><w:rPr>{style}</w:rPr><w:t>{escape(text)}</w:t></w:r></w:p>"

    cells = [{} for _row in rows]
    for top, left, text, down, across in spans(rows):
        for row in range(top, top + down):
            merge = "<w:vMerge/>" if row > top else '<w:vMerge w:val="restart"/>' * (down > 1)
            own = paragraph(text * (row == top), "<w:vanish/>" * (row + 1 in hidden))
            cells[row][left] = f'<w:tc><w:tcPr><w:gridSpan w:val="{across}"/>{merge}</w:tcPr>{own}</w:tc>'
    table = "".join(f"<w:tr>{''.join(row[at] for at in sorted(row))}</w:tr>" for row in cells)
    body = f"<w:body>{paragraph(above)}<w:tbl>{table}</w:tbl>{paragraph(below)}</w:body>"
    namespace = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    return zipped({"word/document.xml": f'<w:document xmlns:w="{namespace}">{body}</w:document>'})


def csv(rows):
    return "".join(";".join("" if cell in ("^", "<") else cell for cell in row) + "\n" for row in rows).encode()


MERGING = [xlsx, xls, xlsb, ods, html, docx]


def written(write, text, name="file", **options):
    return Source.of_bytes(name, write(grid(text), **options))


def word_file(blocks, header=""):
    """Return a Word file of paragraphs and tables. A table is lines of cells between semicolons."""

    def paragraph(text):
        return f"<w:p><w:r><w:t>{escape(text)}</w:t></w:r></w:p>"

    def table(text):
        rows = ("".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in line.split(";")) for line in text.splitlines())
        return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in rows)}</w:tbl>"

    body = "".join(table(block) if ";" in block else paragraph(block) for block in blocks)
    members = {"word/document.xml": f"<w:document>{body}</w:document>", "word/header1.xml": paragraph(header)}
    return Source.of_bytes("list.docx", zipped(members))
