import io
from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation
from python_calamine import CalamineWorkbook

from core.presentation.spreadsheets import Sheet, download, to_csv, to_xlsx

ROW = ["Ёлка; «А»", Decimal("-1234.50"), date(2025, 6, 30), None, Decimal("1E+3")]


def sheet(*cells):
    return Sheet("A/B: a title that is longer than Excel allows", ["x"] * len(cells), [cells])


def read_back(*cells):
    return CalamineWorkbook.from_filelike(io.BytesIO(to_xlsx(sheet(*cells)))).get_sheet_by_index(0).to_python()[1]


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("ru", 'x;x;x;x;x\r\n"Ёлка; «А»";-1234,50;30.06.2025;;1000\r\n'),
        ("en", "x,x,x,x,x\r\nЁлка; «А»,-1234.50,2025-06-30,,1000\r\n"),
    ],
)
def test_csv_is_written_as_that_languages_excel_reads_it(language, text):
    with translation.override(language):
        assert to_csv(sheet(*ROW)) == text.encode("utf-8-sig")


def test_excel_gets_real_numbers_and_dates():
    assert read_back(*ROW, True) == ["Ёлка; «А»", -1234.5, date(2025, 6, 30), "", 1000, "yes"]


def test_what_excel_cannot_hold_exactly_goes_in_as_text():
    cells = Decimal("224485636170.280"), Decimal("224485636170.2801"), date(1899, 1, 1)

    assert read_back(*cells) == [224485636170.28, "224485636170.2801", "1899-01-01"]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@A1", " =1", "\t1"])
def test_text_is_never_a_formula(text):
    assert to_csv(sheet(text)).decode().endswith(f"'{text}\r\n")
    assert read_back(text) == [text]


def test_text_is_never_markup():
    assert read_back("<r>a & b</r>", "007") == ["<r>a & b</r>", "007"]


def test_a_file_name_is_made_safe():
    assert download(sheet(1), "csv", '../a"\r\nb')["Content-Disposition"] == 'attachment; filename="a-b.csv"'
