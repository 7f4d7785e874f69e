"""Merged cells, headers of several rows, and what a sheet hides or shows, in every format."""

import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest

from core.importers import Source, load
from freefloat.models import Holding
from market.models import FxRate, Quote, ShareCount
from tests.documents import MERGING, csv, docx, grid, html, written, xlsx
from tests.files import load_texts, load_yard, text_file, workbook
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

REGISTER = {"security": "YARD", "date": "2026-06-30"}
every_format = pytest.mark.parametrize("write", MERGING)


@once_for_the_module
def yard():
    load_yard()


def rates():
    return list(FxRate.objects.order_by("date", "currency").values_list("date__day", "currency", "rate"))


def load_register(source):
    load_texts(issued="security,from,issued\nYARD,2020-01-01,1000\n").raise_faults()
    report = load([source], None, given=REGISTER)
    report.raise_faults()
    return list(Holding.objects.order_by("-shares").values_list("holder__name", "shares", "encumbered"))


@every_format
def test_a_merged_value_belongs_to_each_row_while_captions_stay_single(write):
    text = """
        Курсы банка | < | < | <
        Дата | Валюта | Единиц | Курс
        12.01.2026 | USD | 1 | 80,5
        13.01.2026 | ^ | ^ | ^
        Европа: | < | < | <
        ^ | < | < | <
        14.01.2026 | EUR | 1 | 91,5
        ^ | CHF | 1 | 99,5
        * по данным банка | < | < | <
    """
    report = load([written(write, text)], None)
    report.raise_faults()
    half = Decimal("0.5")
    assert rates() == [(12, "USD", 80 + half), (13, "USD", 80 + half), (14, "CHF", 99 + half), (14, "EUR", 91 + half)]
    assert [remark.row for remark in report.notices] == [5, 9]


@every_format
@pytest.mark.parametrize("rows", ["Орлов | 600 | 5\nЛапин | ^ | 7", "Орлов | 600 | <"])
def test_a_merged_count_is_never_counted_twice(write, rows):
    report = load([written(write, f"Акционер | Количество акций | Обременено\n{rows}")], None, given=REGISTER)
    assert "600 would be counted more than once" in report.faults[0].message
    assert report.faults[0].row == 2


@every_format
def test_a_tall_record_and_a_wide_total_are_each_one(write):
    text = """
        № | Акционер | < | Количество акций
        1 | Орлов | < | 600
        ^ | ^ | < | ^
        Лапин | < | < | 300
        Итого | < | < | 900
    """
    assert load_register(written(write, text)) == [("Орлов", 600, 0), ("Лапин", 300, 0)]


@pytest.mark.parametrize("write", [*MERGING, csv])
@pytest.mark.parametrize(
    "header",
    [
        "Акционер | Количество акций | <\n^ | всего | в залоге",
        "Реестр | < | <\nАкционер | Количество акций | <\n^ | всего | в залоге\n^ | шт. | шт.",
        " | Обыкновенные акции | <\nАкционер | Количество | Обременено",
    ],
)
def test_a_header_may_take_several_rows(write, header):
    source = written(write, f"{header}\nОрлов | 600 | 50\nЛапин | 300 | 0")
    assert load_register(source) == [("Орлов", 600, 50), ("Лапин", 300, 0)]


@pytest.mark.parametrize("write", [xlsx, csv])
def test_a_scale_over_a_group_holds_for_each_of_its_columns(write):
    text = "Акционер | Количество, тыс. шт. | <\n^ | всего | в залоге\nОрлов | 0,6 | 0,05"
    assert load_register(written(write, text)) == [("Орлов", 600, 50)]


@every_format
def test_hidden_rows_are_named(write):
    rows = "\n".join(f"{day}.01.2026 | USD | 1 | 80" for day in range(12, 17))
    report = load([written(write, f"Дата | Валюта | Единиц | Курс\n{rows}", hidden=(2, 3, 5))], None)
    assert len(rates()) == 5
    assert [remark.message[-9:] for remark in report.warnings] == [": 2–3, 5."]


def test_hidden_columns_and_struck_rows_are_named():
    def write(book, sheet):
        sheet.write_row("B1", ["security", "from", "issued"])
        sheet.write_row("B2", ["YARD", "2026-01-01", 5], book.add_format({"font_strikeout": True}))
        sheet.set_column("D:D", options={"hidden": True})

    hidden, struck = load([workbook(issued=write)], None).warnings
    assert hidden.message.endswith("D (issued).")
    assert "struck-out" in struck.message


@pytest.mark.parametrize(
    ("code", "stored"),
    [
        ("#,##0", [1500]),
        ('#,##0" шт."', [1500]),
        ('#,##0," тыс."', [1500]),
        ('#,##0" тыс."', []),
        ("[$$-409]#,##0", []),
    ],
)
def test_a_unit_in_a_number_format_is_not_skipped(code, stored):
    def write(book, sheet):
        sheet.write_row("A2", ["security", "from", "issued"])
        sheet.write_row("A3", ["YARD", "2026-01-01", 1500], book.add_format({"num_format": code}))

    report = load([workbook(issued=write)], None)
    assert (list(ShareCount.objects.values_list("issued", flat=True)), report.saved) == (stored, bool(stored))


def test_a_scale_is_not_applied_to_a_figure_that_its_format_already_divides():
    def write(book, sheet):
        sheet.write_row("A1", ["Акционер", "Количество акций, тыс. шт."])
        sheet.write_row("A2", ["Орлов", 600_000], book.add_format({"num_format": "#,##0,"}))

    assert "cell B2 shows less" in load([workbook(A=write)], None, given=REGISTER).faults[0].message


def test_a_formula_with_no_value_is_not_a_blank():
    def write(book, sheet):
        sheet.write_row("A1", ["security", "from", "issued", "treasury"])
        sheet.write_row("A2", ["YARD", "2026-01-01", 5])
        sheet.write_formula("D2", "=1+1", None, "")

    assert load([workbook(issued=write)], None).faults[0].cell == "=1+1"


@pytest.mark.parametrize("write", [html, docx])
@pytest.mark.parametrize("place", ["above", "below"])
def test_the_text_around_a_table_states_its_units(write, place):
    source = written(write, "Акционер | Количество\nОрлов | 0,6", **{place: "Данные указаны в тысячах штук"})
    assert load_register(source) == [("Орлов", 600, 0)]


@pytest.mark.parametrize("write", [html, docx])
def test_a_signature_under_a_table_is_no_holder(write):
    source = written(write, "Акционер | Количество\nОрлов | 600", below="Генеральный директор Лапин, 1 июля 2026 г.")
    assert load_register(source) == [("Орлов", 600, 0)]


@pytest.mark.parametrize("encoding", ["koi8-r", "windows-1251", "utf-16"])
def test_a_page_saved_as_xls_is_read_in_its_own_encoding(encoding):
    source = written(html, "Акционер | Количество\nОрлов | 600", "list.xls", encoding=encoding)
    assert load_register(source) == [("Орлов", 600, 0)]


def test_a_footnote_mark_is_not_a_digit():
    page = html(grid("security | from | issued\nYARD | 2026-01-01 | 600?")).replace(b"?", b"<sup>1</sup>")
    assert load([Source.of_bytes("page.html", page)], None).faults[0].cell == "600¹"


def test_a_workbook_whose_two_timestamps_differ_is_sound():
    content = bytearray(xlsx(grid("security | from | issued\nYARD | 2026-01-01 | 5")))
    for member in zipfile.ZipFile(io.BytesIO(content)).infolist():
        content[member.header_offset + 10] ^= 1
    load([Source.of_bytes("book.xlsx", bytes(content))], None).raise_faults()
    assert ShareCount.objects.get().valid_from == date(2026, 1, 1)


QUOTES = "date,security,close,volume\n2026-01-12,YARD,100.5,7\n2026-01-13,YARD,10"


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (QUOTES, 0),
        (f"{QUOTES}1.5,8", 2),
        (f"{QUOTES}\n", 2),
        (f"{QUOTES}\n2026-01-14,YARD,11", 3),
        (f"{QUOTES},8\n* по данным биржи, за 2026 год", 2),
        (f'{QUOTES},"8', 0),
    ],
)
def test_a_short_unended_last_row_is_refused_when_the_others_are_whole(text, count):
    report = load([text_file("quotes.csv", text)], None)
    assert (Quote.objects.count(), [fault.row for fault in report.faults]) == (count, [] if count else [3])


@pytest.mark.parametrize(
    "content",
    [
        "code,kind,name\nA,bank,Мера".encode()[:-1],
        "code,kind,name\nA,bank,М".encode()[:-1],
        "code,kind,name\nA,bank,Мера".encode("utf-16")[:-1],
        html(grid("security | from | issued\nYARD | 2026-01-01 | 600")).partition(b"0</table>")[0],
        b'{"history": {"columns": ["SECID"], "data": [["YARD"]',
        b'<?xml version="1.0"?><ValCurs Date="12.01.2026"><Valute>',
    ],
)
def test_a_file_that_is_cut_short_says_so(content):
    assert "cut short" in load([Source.of_bytes("file", content)], None).faults[0].message


def test_an_endless_name_is_refused_before_it_is_matched():
    source = written(csv, f"Акционер | Количество\n{'-,' * 8000}а | 600")
    assert "over 2000 characters" in load([source], None, given=REGISTER).faults[0].message
