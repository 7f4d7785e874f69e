"""A small file that would unfold into a great deal is refused, in a process with little memory."""

import json
import subprocess
import sys
import zipfile
from io import BytesIO

import pytest
import xlsxwriter
import xlwt

from tests.documents import docx, grid, ods_of, xlsx, zipped

MEMORY = 300 * 2**20  # beyond what the process has once it has started
READ = f"""
import json, pathlib, resource, sys, django
django.setup()
from django.utils import translation
translation.activate("en")
from core.importers import Source
from core.importers.files.sources import BadFile
from core.importers.loading.loader import sheets_of
limit = int(pathlib.Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + {MEMORY}
resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
refusals = {{}}
for source in Source.of_paths(pathlib.Path(sys.argv[1]).iterdir()):
    try:
        sheets_of(source, bool)
    except BadFile as refusal:
        refusals[pathlib.Path(source.name).name] = str(refusal)
print(json.dumps(refusals))
"""
SHEET = "xl/worksheets/sheet1.xml"


def members(content):
    archive = zipfile.ZipFile(BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


def book_of(sheets, write):
    content = BytesIO()
    with xlsxwriter.Workbook(content) as book:
        for _number in range(sheets):
            write(book.add_worksheet())
    return content.getvalue()


def sparse_xlsx(sheets, far):
    book = members(book_of(sheets, lambda sheet: sheet.write_row("A1", [1, 2])))
    return zipped({name: data.replace(b'r="B1"', b'r="%s"' % far) for name, data in book.items()})


def sparse_xls():
    book, content = xlwt.Workbook(), BytesIO()
    for name in "ABCD":
        sheet = book.add_sheet(name)
        sheet.write(0, 0, 1)
        sheet.write(65_000, 50, 1)
    book.save(content)
    return content.getvalue()


def repeated(rows, columns, text):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}" office:value-type="string">'
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}<text:p>{text}</text:p></table:table-cell>'
    return ods_of(f'<table:table table:name="A">{row}</table:table-row></table:table>')


def bombs():
    table = grid("a | <\n1 | 2")
    book, document = members(xlsx(table)), members(docx(table))
    wide = {name: data.replace(b'w:val="2"', b'w:val="999999999"') for name, data in document.items()}
    return {
        "sparse": (sparse_xlsx(4, b"S1000000"), "span too many"),
        "sparse together": (sparse_xlsx(40, b"C999999"), "span too"),
        "sparse xls": (sparse_xls(), "span too many"),
        "one string": (book_of(1, lambda sheet: sheet.write_column(0, 0, ["я" * 30_000] * 20_000)), "too much text"),
        "merge": (zipped(book | {SHEET: book[SHEET].replace(b"B1:C1", b"B1:XFD1048576")}), "Merged cells cover"),
        "padding": (zipped(book | {"xl/padding.xml": b" " * 2**25}), "Unpacked"),
        "members": (zipped(book | dict.fromkeys(map(str, range(10_001)), b"")), "parts inside"),
        "repeats": (repeated(999_999, 999, "a"), "too much text"),
        "repeated text": (repeated(1000, 1000, "a" * 30_000), "too much text"),
        "spaces": (repeated(1, 1, '<text:s text:c="2000000000"/>'), "characters long"),
        "word span": (zipped(wide), "spans more than"),
        "page span": (b"<table>" + b"<tr><td rowspan=60000 colspan=9000>a" * 9 + b"</table>", "Merged cells cover"),
        "nested tables": (b"<table><tr><td>" * 50_000, "nested"),
        "commas": (b"," * 2_000_000, "characters long"),
        "columns": (b"a,;\t|" * 20_000, "cells"),
        "long cell": (b"a" * 40_000, "characters long"),
    }


@pytest.mark.sweep
@pytest.mark.skipif(sys.platform != "linux", reason="The cap is measured from /proc.")
def test_bombs_are_refused_under_a_memory_cap(tmp_path, pytestconfig):
    files = bombs()
    for name, (content, _cause) in files.items():
        (tmp_path / name).write_bytes(content)

    command = [sys.executable, "-c", READ, str(tmp_path)]
    done = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, text=True, check=False)

    assert done.returncode == 0, done.stderr
    refusals = json.loads(done.stdout)
    assert {
        name: refusals.get(name) for name, (_content, cause) in files.items() if cause not in refusals.get(name, "")
    } == {}
