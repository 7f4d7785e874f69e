from datetime import date, timedelta
from random import Random

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from core.importers import SeriesTable, Source, load
from core.importers.files import delimited
from core.importers.files.sources import BadFile
from core.importers.reading.reader import Reader
from core.importers.saving.blocks import BlockReader
from core.importers.saving.staging import Staging, select
from core.importers.schema.columns import Column, Number
from market.models import Entity
from tests.freefloat import ledger

USUAL = ["", "0", "0.0", "007", "100", "100.50", "12.340", "1234.567", "0.125"]
ODD = ["1,5", "12,340", "1,234.5", "1.234,5", "1 000", "-", "-1", "5%", "1.", "x", "9" * 19, "0." + "1" * 40]
ODD_LINES = ["", ";;;;", "Total;;1;1;1", "Signed", "2025-01-01;NOBODY;1;1;1", "2025-01-01;;1;1;1", "1;2;3;4;5;6", '"']


@st.composite
def files(draw):
    figures = st.sampled_from(USUAL * 3 + draw(st.lists(st.sampled_from(ODD), max_size=3)))
    lines = [
        f"{date(2025, 1, 1) + timedelta(days=n)};ALFA;{draw(figures)};{draw(figures)};{draw(st.integers(0, 9))}"
        for n in range(7)
    ]
    for line in draw(st.lists(st.sampled_from(ODD_LINES + lines), max_size=2)):
        lines.insert(draw(st.integers(0, len(lines))), line)
    text = "\n".join(["date;security;close;volume;trades", *lines])
    return text.replace(".", draw(st.sampled_from(".,")))


def outcome(text):
    with transaction.atomic():
        report = load([Source.of_bytes("quotes.csv", text.encode())], None)
        stored = select("SELECT (date, security_id, venue, close, volume, trades)::text FROM market_quote ORDER BY 1")
        transaction.set_rollback(True)
    return stored, report.faults, report.warnings, report.notices, [tally.counts for tally in report.tallies]


def test_blocks_store_and_report_just_what_single_rows_do(db, monkeypatch):
    ledger.share("ALFA")
    monkeypatch.setattr("core.importers.saving.blocks.HANDFUL", 2)
    taken, block = [], BlockReader._block
    monkeypatch.setattr(BlockReader, "_block", lambda *given: taken.append(block(*given)) or taken[-1])

    @settings(max_examples=25)
    @given(files())
    def compare(text):
        quickly = outcome(text)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(SeriesTable, "reader", lambda _table, part: Reader(part))
            assert quickly == outcome(text)

    compare()
    assert any(taken)
    assert not all(taken)


def lines_of(text):
    found = []
    try:
        found.extend(delimited._lines(Source.of_bytes("a.csv", text.encode()), "utf-8", ";"))
    except BadFile as fault:
        found.append((str(fault), fault.row))
    return found


def test_plain_lines_are_split_as_the_csv_reader_splits_them(monkeypatch):
    chance = Random(1)
    pieces = [*["1.5", "AB", ";", ";", "\n", "\r\n"] * 8, "\r", '"', '"a;\nb"', " ", "я", "'=", "\x0c", "\t"]
    texts = ["".join(chance.choices(pieces, k=40)) for _text in range(300)]
    monkeypatch.setattr(delimited, "BLOCK_LENGTH", 7)
    quickly = list(map(lines_of, texts))
    monkeypatch.setattr(delimited, "BLOCK_LENGTH", 1000)
    monkeypatch.setattr(delimited, "_is_plain", lambda *given: False)

    assert quickly == list(map(lines_of, texts))


@given(st.lists(st.sampled_from([*USUAL * 4, *ODD, "1.234.567", ".", "1,234,567"])), st.sampled_from(".,"))
def test_a_columns_habits_are_those_of_its_cells(cells, mark):
    column, cells = Number("close"), [cell.replace(".", mark) for cell in cells]
    assert column.habits_among(cells) == Column.habits_among(column, cells)


def test_a_query_between_staged_rows_loses_none(db):
    staging = Staging(Entity, [Entity._meta.get_field("code")], [])
    staging.create()
    with staging.receiving() as copy:
        copy.add([(0, 1, "A")])
        copy.add([(0, 2, "B")])
        assert select("SELECT count(*) FROM incoming") == [(2,)]
        copy.add([(0, 3, "C")])

    assert select("SELECT position, code FROM incoming") == [(1, "A"), (2, "B"), (3, "C")]
