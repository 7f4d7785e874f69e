"""Small valid files of every kind that is read, and the ways to write a table as a file."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape

import xlwt

from tests.files import workbook
from tests.market import replies

# They load into tests.valuation.fund. Cells are divided by |.
TABLES = {
    "entities": "code|name|kind|inn\nNEW|Новая|company|0274051582",
    "relations": "subject|relation|object|from\nBANK|controls|YARD|2020-01-01",
    "securities": "code|name|issuer|type|face|isin|currency\nNEW|Новая|YARD|corporate_bond|1000|RU000YARD007|RUB",
    "quotes": "date|security|close|trades|turnover\n2024-04-08|SHARE|200.5|10|5000",
    "cashflows": "security|date|start|coupon|principal\nBOND|2025-03-28|2024-09-28|50|0",
    "events": "type|security|date|value\ndividend|SHARE|2024-03-01|5",
    "ratings": "entity|agency|from|rating\nYARD|acra|2020-01-01|A(RU)",
    "fx": "date|currency|per|rate\n2024-04-08|USD|1|90.5",
    "operations": """id|portfolio|date|type|amount|security|quantity|paid
        A|NORTH|2024-02-26|contribution|500000|||
        B|NORTH|2024-02-27|buy|2000|SHARE|10|2024-02-28""",
    "register": """holder|kind|shares
        Ладожский банк|bank|600
        Иванов Иван|individual|100""",
    "statement": """item|security|quantity|price|currency|value
        security|SHARE|10|200|RUB|2000
        cash|||||500
        NAV|||||2500""",
}
REPLIES = {
    "history": """BOARDID|TRADEDATE|SHORTNAME|SECID|NUMTRADES|VALUE|LEGALCLOSEPRICE|FACEVALUE|FACEUNIT
        TQBR|2024-04-08|Онега|ONEG|310|1234.25|51.12|1|SUR""",
    "securities": """SECID|BOARDID|SHORTNAME|SECNAME|ISIN|SECTYPE|FACEVALUE|FACEUNIT|ISSUESIZE|LISTLEVEL|PREVDATE
        ONEG|TQBR|Онега|Онега ПАО|RU000YARD007|1|0.5|SUR|1000|2|2024-04-08""",
    "coupons": """secid|isin|coupondate|startdate|facevalue|initialfacevalue|value|valueprc
        BOND||2025-03-28|2024-09-28|1000|1000|50.41|10""",
    "params": """tradedate|tradetime|B1|B2|B3|T1|G1|G2|G3|G4|G5|G6|G7|G8|G9
        2024-04-08|18:39:59|1301|-200|300|1.5|0|0|0|0|0|0|0|0|0""",
}
SYNTAXES = [replies.compact, replies.extended, replies.xml, replies.csv]
DOCUMENTS = [
    """<ValCurs Date="09.04.2024"><Valute ID="R01375"><CharCode>CNY</CharCode><Nominal>10</Nominal>
    <Value>111,23</Value></Valute></ValCurs>""",
    """<ValCurs ID="R01375"><Record Date="09.04.2024" Id="R01375"><Nominal>1</Nominal>
    <Value>11,2</Value></Record></ValCurs>""",
    """<calendar year="2031"><days><day d="01.01" t="1" h="1"/><day d="04.26" t="3"/></days></calendar>""",
]


def rows_of(text):
    return [line.strip().split("|") for line in text.splitlines()]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode()


def as_xlsx(rows):
    def write(book, sheet):
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                (sheet.write_string if isinstance(cell, str) else sheet.write_number)(number, column, cell)

    return workbook(Sheet=write).open().read()


def as_xls(rows):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    book.save(content)
    return content.getvalue()


def as_ods(rows, repeats=""):
    cell = f'<table:table-cell {repeats} office:value-type="string"><text:p>{{}}</text:p></table:table-cell>'
    lines = ("".join(cell.format(escape(str(each))) for each in row) for row in rows)
    body = "".join(f"<table:table-row {repeats}>{line}</table:table-row>" for line in lines)
    names = (f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text"))
    return zipped(
        {
            "mimetype": b"application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": b"<manifest:manifest/>",
            "content.xml": f'<table:table table:name="A" {" ".join(names)}>{body}</table:table>'.encode(),
        }
    )


WRITERS = [as_csv, as_xlsx, as_xls, as_ods]


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
