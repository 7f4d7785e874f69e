"""Small files for the loader."""

import io
from textwrap import dedent

import xlsxwriter

from core.importers import Source, load


def text_file(name, text, encoding="utf-8"):
    return Source.of_bytes(name, dedent(text).lstrip("\n").encode(encoding))


def workbook(**sheets):
    """Each sheet is a list of rows, or a function that writes on it."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd.mm.yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if callable(rows):
                rows(book, sheet)
            else:
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
    return Source.of_bytes("book.xlsx", content.getvalue())


def load_texts(actor=None, **texts):
    return load([text_file(f"{name}.csv", text) for name, text in texts.items()], actor)


def places(remarks):
    return [(remark.row, remark.column, remark.cell) for remark in remarks]


ENTITIES = "code,name,kind\nYARD,ПАО «Северная верфь»,company\n"
SECURITIES = "code,name,issuer,type\nYARD,Верфь,YARD,ordinary\n"


def load_yard():
    assert load_texts(entities=ENTITIES, securities=SECURITIES).saved
