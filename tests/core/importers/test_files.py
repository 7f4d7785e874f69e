"""A file as people save it gives what a clean one does, or a refusal that names the cell."""

import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import xlwt

from core.importers import Source, load
from market.models import Entity, Quote, ShareCount
from tests.files import load_texts, load_yard, places, text_file, workbook

HEADER = ["security", "from", "issued", "treasury"]


@pytest.fixture(autouse=True)
def yard(db):
    load_yard()


def counts():
    return list(ShareCount.objects.order_by("valid_from").values_list("valid_from", "issued"))


@pytest.mark.parametrize(
    ("encoding", "delimiter"),
    [("utf-8", ";"), ("utf-8-sig", "\t"), ("utf-16", "\t"), ("utf-16-be", ";"), ("cp1251", ";")],
)
def test_a_russian_printout_is_known_by_its_header(encoding, delimiter):
    text = """
        Справка о выпуске, размещении, погашении;;

        № п/п;ВЫПУЩЕНО, шт.;Дата начала;Тикер
        1;2;3;4
        1;1 500 000,5;01.02.2026;yard
        № п/п;ВЫПУЩЕНО, шт.;Дата начала;Тикер
        Итого;1 500 000,5;;
        * по данным регистратора
        Генеральный директор;;;Орлов
    """
    report = load([text_file("справка.txt", text.replace(";", delimiter), encoding)], None)
    assert counts() == [(date(2026, 2, 1), Decimal("1500000.5"))]
    assert [remark.row for remark in report.notices + report.warnings] == [7, 8, 9]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *[("Северная верфь", "koi8-r"), ("Северная верфь", "cp866"), ("Société", "cp1252")],
        *[("中国银行", "gbk"), ("招商银行", "gbk"), ("한국전력", "cp949")],
    ],
)
def test_another_code_page_is_refused_not_garbled(name, encoding):
    report = load([text_file("entities.csv", f"code,name,kind\nA,{name},bank", encoding)], None)
    assert "Save it as xlsx" in report.faults[0].message


@pytest.mark.parametrize("name", ["Банк «РусГидро»", "СПбМТСБ", "АО\xa0Мера"])
def test_russian_is_not_taken_for_a_code_page_of_two_bytes(name):
    assert not load([text_file("entities.csv", f"code,name,kind\nA,{name},bank", "cp1251")], None).faults


@pytest.mark.parametrize(
    ("cell", "neighbour", "reading"),
    [
        ("1,234", "5", None),
        ("1,234", "5,5", "1.234"),
        ("1,234", "5,000,000", "1234"),
        ("1,234", "5.5", None),
        ("1.234", "5", None),
        ("1.234", "5.5", "1.234"),
        ("1.234", "5.000.000", "1234"),
        ("1.234", "5,5", None),
    ],
)
def test_only_evidence_settles_an_ambiguous_count(cell, neighbour, reading):
    report = load_texts(issued=f"security;from;issued\nYARD;2026-01-01;{cell}\nYARD;2026-02-01;{neighbour}")
    if reading:
        assert counts()[0][1] == Decimal(reading)
    else:
        assert places(report.faults) == [(2, "issued", cell)]


@pytest.mark.parametrize(
    ("close", "turnover", "slip"),
    [
        (["100.5", "1.234.567"], ["1", "1"], "close"),
        (["100,5", "1,234,567"], ["1", "1"], "close"),
        (["1", "1"], ["100.5", "1.234.567 руб."], "turnover"),
        (["100.125", "1.234.567"], ["100.5", "1"], "close"),  # it would make thousands of the other prices
        (["100,5", "1.234.567"], ["1", "1"], None),
        (["100.5", "1,234,567"], ["1", "1"], None),
        (["100.5", "101"], ["5", "1.234.567"], None),
    ],
)
def test_a_decimal_mark_typed_twice_is_not_taken_for_thousands(close, turnover, slip):
    rows = [f"2026-01-{day};YARD;{price};{money}" for day, price, money in zip((12, 13), close, turnover, strict=True)]
    report = load_texts(quotes="\n".join(["date;security;close;turnover", *rows]))

    assert [(fault.row, fault.column) for fault in report.faults] == ([(3, slip)] if slip else [])
    assert all("typing slip" in fault.message for fault in report.faults)


def test_a_point_in_plain_csv_is_decimal():
    load_texts(quotes="date,security,close,volume\n2026-01-12,YARD,100.125,1.234")
    assert Quote.objects.values_list("close", "volume").get() == (Decimal("100.125"), Decimal("1.234"))


def test_only_evidence_settles_the_order_of_day_and_month():
    text = "security,from,issued\nYARD,01/02/2026,5\n"
    assert places(load_texts(issued=text).faults) == [(2, "from", "01/02/2026")]
    load_texts(issued=text + "YARD,03/25/2026,6")
    assert counts() == [(date(2026, 1, 2), 5), (date(2026, 3, 25), 6)]


@pytest.mark.parametrize(
    "row", ["YARD,2026-01-01,12,5", 'YARD,2026-01-01,"12\nYARD,2026-02-01,5', "YARD", "\nYARD,2026-01-01,"]
)
def test_a_broken_row_is_never_taken_for_a_note(row):
    assert load_texts(issued=f"security,from,issued\n{row}").faults


def test_a_company_may_be_called_total():
    load_texts(entities="code,name,kind\nTOTAL,Total,company")
    assert Entity.objects.filter(code="TOTAL").exists()


def test_a_workbook_has_a_table_on_each_sheet():
    book = workbook(
        Обложка=[["Отчёт"]],
        Лист2=[[], ["", *HEADER], ["", "YARD", date(2026, 2, 1), 1500.3], ["", "YARD", 46082, "1 600"]],
        Лица=[["Код", "Наименование", "Вид", "ИНН"], [17, "Банк Ладога", "Банк", 274051582]],
    )
    report = load([book], None)
    assert counts() == [(date(2026, 2, 1), Decimal("1500.3")), (date(2026, 3, 1), 1600)]
    assert Entity.objects.get(code="17").inn == "0274051582"
    assert [remark.file for remark in report.warnings] == ["book.xlsx [Обложка]"]


def test_a_workbook_error_is_not_a_blank_and_lost_digits_are_not_zeros():
    def write(book, sheet):
        sheet.write_row("B2", HEADER)
        sheet.write_row("B3", ["YARD", "2026-01-01", 1234567890123456789])
        sheet.write_formula("E3", "=1/0", None, "#DIV/0!")

    faults = load([workbook(issued=write)], None).faults
    assert [(fault.row, fault.column) for fault in faults] == [(3, "issued"), (3, "treasury")]
    assert faults[1].cell == "#DIV/0!"


def test_a_cell_formatted_as_percent_is_read_as_shown():
    def write(book, sheet):
        sheet.write_row("A1", ["date", "security", "close"])
        sheet.write_row("A2", ["2026-01-12", "YARD"])
        sheet.write("C2", 1.01425, book.add_format({"num_format": "0.000%"}))

    load([workbook(quotes=write)], None)
    assert Quote.objects.get().close == Decimal("101.425")


QUOTE = [["date", "security", "close"], ["2026-01-12", "YARD"]]


def ods_quote(is_error):
    close = (
        'table:formula="of:=1/0" office:value-type="string" office:string-value=""><text:p>#DIV/0!</text:p>'
        if is_error
        else 'office:value-type="percentage" office:value="1.01425">'
    )
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    margin = '<table:table-cell table:number-columns-repeated="2"/>'
    header, row = (margin + "".join(map(cell.format, texts)) for texts in QUOTE)
    names = (f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text"))
    table = (
        f'<table:table table:name="A" {" ".join(names)}>'
        '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
        f"<table:table-row>{header}</table:table-row>"
        f"<table:table-row>{row}<table:table-cell {close}</table:table-cell></table:table-row></table:table>"
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", table)
    return content.getvalue()


def xls_quote(is_error):
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("A")
    for row, texts in enumerate(QUOTE, 2):
        for column, text in enumerate(texts, 2):
            sheet.write(row, column, text)
    if is_error:
        sheet.row(3).set_cell_error(4, "#DIV/0!")
    else:
        sheet.write(3, 4, 1.01425, xlwt.easyxf(num_format_str="0.000%"))
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("quote", [ods_quote, xls_quote])
def test_other_workbooks_are_known_by_content_and_read_as_shown(quote):
    report = load([Source.of_bytes("misnamed.csv", quote(is_error=True))], None)
    assert places(report.faults) == [(4, "close", "#DIV/0!")]
    load([Source.of_bytes("misnamed.csv", quote(is_error=False))], None)
    assert Quote.objects.get().close == Decimal("101.425")


@pytest.mark.parametrize(("unit", "faults"), [("руб.", []), ("тыс. руб.", [(2, "Оборот", "тыс. руб.")])])
def test_a_row_of_units_is_skipped_unless_it_rescales(unit, faults):
    report = load_texts(quotes=f"Дата;Тикер;Закрытие;Оборот\n;;% от номинала;{unit}\n12.01.2026;YARD;99,5;7")
    assert (places(report.faults), Quote.objects.count()) == (faults, 0 if faults else 1)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (b"colour,size\nred,5", "No table has this name"),
        (b"security,issued\nYARD,5", "needs these columns: from"),
        (b"security,ticker,from,issued\n", "mean the same"),
    ],
)
def test_an_unusable_file_says_why(content, cause):
    (fault,) = load([Source.of_bytes("file.csv", content)], None).faults
    assert cause in fault.message


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("files.sources.MAX_BYTES", "file is over"),
        ("files.workbooks.MAX_UNPACKED_BYTES", "Unpacked"),
        ("files.cell_formats.MAX_CELLS", "cells"),
        ("reading.reader.MAX_ROWS", "rows"),
    ],
)
def test_a_file_past_a_limit_is_refused(monkeypatch, limit, cause):
    monkeypatch.setattr(f"core.importers.{limit}", 1)
    (fault,) = load([workbook(issued=[HEADER, ["YARD", "2026-01-01", 5]])], None).faults
    assert cause in fault.message


def test_only_the_columns_that_one_value_can_fill_are_offered_for_it():
    [fault] = load([text_file("register.csv", "security,shares\nYARD,5")], None).faults

    assert "needs these columns: date; holder." in str(fault)
    assert "one value for all rows: date. The command line takes --date." in str(fault)
