from datetime import date, timedelta

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from core.importers import SeriesTable, Source, load
from core.importers.reading.reader import Reader
from core.importers.saving.blocks import BlockReader
from core.importers.saving.staging import select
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
