"""A damaged file is loaded whole, or refused in words with nothing saved."""

import re
from itertools import product

import pytest
from django.db import connection
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from core.importers import Source, load
from core.importers.files import workbooks
from core.validation.errors import Refused
from freefloat.importers.registers.uploads import upload_register
from market.models import Security
from tests.crawling import tables_written
from tests.files import load_texts
from tests.fuzz import samples
from tests.fuzz.hostile import EFFORT, VALUES
from tests.fuzz.samples import DOCUMENTS, REPLIES, SYNTAXES, TABLES, WRITERS, rows_of
from tests.market import replies
from tests.valuation import fund
from valuation.importers.reconciliation.uploads import receive

pytestmark = pytest.mark.fuzz

bounded = settings(max_examples=150 * EFFORT, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
cells = st.sampled_from(VALUES) | st.text(max_size=8)
floats = st.sampled_from([1e308, -1e308, 5e-324, 2958466.0, -1.0, 0.1 + 0.2])


@pytest.fixture
def read(superuser, crashes):
    """Sends a file through the door that takes its kind, and tells whether it was saved."""
    north, share = fund.load_fund()["NORTH"], Security.objects.get(code="SHARE")
    load_texts(shares="security,from,issued\nSHARE,2020-01-01,1000").raise_faults()

    def send(kind, source):
        if kind == "statement":
            receive(north, fund.DAY, "depository", source, superuser)
        elif kind == "register":
            upload_register(source, superuser, security=share, date=fund.DAY).report.raise_faults()
        else:
            load([source], superuser).raise_faults()

    def read(kind, content):
        with crashes.watching((kind, content)), tables_written() as tables:
            try:
                send(kind, Source.of_bytes("file", content))
            except Refused as refusal:
                read.refusal = str(refusal)
            else:
                return True
            assert read.refusal
            assert not any(map(has_new_rows, tables)), "Half saved"
        return False

    with connection.cursor() as cursor:
        names = connection.introspection.table_names(cursor)
        before = {name: versions_in(name) for name in names}

    def has_new_rows(table):
        return table in before and versions_in(table) != before[table]

    read.refusal = ""
    return read


def versions_in(table):
    """Changes with any insert, update or delete that has not been undone."""
    with connection.cursor() as cursor:
        cursor.execute(f'SELECT count(*), sum(hashtext(ctid::text)) FROM "{table}"')
        return cursor.fetchone()


def valid_files():
    return [
        *((kind, write(rows_of(text))) for (kind, text), write in product(TABLES.items(), WRITERS)),
        *((name, write(**{name: text})) for (name, text), write in product(REPLIES.items(), SYNTAXES)),
        *(("document", text.encode()) for text in DOCUMENTS),
    ]


@st.composite
def with_other_cells(draw, text, values):
    rows = rows_of(text)
    for _ in range(draw(st.integers(1, 2))):
        row = draw(st.sampled_from(rows[1:]))
        row[draw(st.sampled_from(range(len(row))))] = draw(values)
    return rows


@st.composite
def damaged(draw, content):
    """Bytes are changed, added or cut off. In an archive it is mostly a member's, or only the checksum would fail."""
    if content.startswith(workbooks.ZIP) and draw(st.integers(0, 4)):
        members = samples.unzipped(content)
        name = draw(
            st.sampled_from([name for name in members if re.search("sheet1|Strings|styles|book|content", name)])
        )
        return samples.zipped(members | {name: draw(damaged(members[name]))})
    words = [found.span() for found in re.finditer(rb"[\w.-]+", content)]
    start, end = draw(st.sampled_from(words))
    filling = draw(st.binary(max_size=4) | st.sampled_from(VALUES).map(str.encode))
    return draw(st.sampled_from([content[:start] + filling + content[end:]] * 4 + [content[:start]]))


def test_the_samples_are_valid(read, crashes):
    refused = {kind: read.refusal for kind, content in valid_files() if not read(kind, content)}

    crashes.check()
    assert refused == {}


def test_tables_with_hostile_cells(read, crashes):
    @bounded
    @given(st.sampled_from(list(TABLES)), st.sampled_from([samples.as_csv, samples.as_xls]), st.data())
    def attempt(kind, write, data):
        values = cells if write is samples.as_csv else cells | floats
        read(kind, write(data.draw(with_other_cells(TABLES[kind], values))))

    attempt()
    crashes.check()


def test_replies_with_hostile_cells(read, crashes):
    @bounded
    @given(st.sampled_from(list(REPLIES)), st.data())
    def attempt(name, data):
        rows = data.draw(with_other_cells(REPLIES[name], st.sampled_from(VALUES)))
        text = "\n".join("|".join(cell.replace("\r\n", " ") for cell in row) for row in rows)
        read(name, replies.extended(**{name: text}))

    attempt()
    crashes.check()


def test_damaged_bytes(read, crashes):
    files = valid_files()

    @bounded
    @given(st.sampled_from(range(len(files))), st.data())
    def attempt(number, data):
        kind, content = files[number]
        read(kind, data.draw(damaged(content)))

    attempt()
    crashes.check()


def test_bombs_are_refused(read, crashes, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 2**21)
    rows, sheet = rows_of(TABLES["fx"]), "xl/worksheets/sheet1.xml"
    book = samples.unzipped(samples.as_xlsx(rows))
    entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
    laughs = f'<?xml version="1.0"?><!DOCTYPE document [<!ENTITY e0 "ha">{entities}]><document>&e9;</document>'.encode()
    nested = b"<document>" * 50_000 + b"</document>" * 50_000
    bombs = {
        "entities": laughs,
        "entities in a sheet": samples.zipped(book | {sheet: laughs}),
        "nested XML": nested,
        "nested XML in a sheet": samples.zipped(book | {sheet: nested}),
        "nested JSON": b'{"history":' + b"[" * 100_000 + b"]" * 100_000 + b"}",
        "nested cell": b'{"history":[{"SECID":' + b"[" * 900 + b"]" * 900 + b"}]}",
        "zip": samples.zipped(book | {"xl/sharedStrings.xml": b" " * 2**22}),
        "far cell": samples.zipped(book | {sheet: book[sheet].replace(b'r="D2"', b'r="XFD1048576"')}),
        "repeats": samples.as_ods(rows, 'table:number-rows-repeated="999999" table:number-columns-repeated="9999"'),
        "long cell": samples.as_csv([*rows, ["9" * 2**20] * 4]),
        "NUL": b"\0" * 10_000,
    }

    assert [name for name, bomb in bombs.items() if read("fx", bomb)] == []
    crashes.check()
