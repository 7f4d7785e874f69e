"""What a file says of its figures away from its table, and texts that only look as if they did."""

import io

import pytest
import xlsxwriter

from core.importers import Source, load
from core.importers.exporting.export import export
from core.importers.layouts.plan import LayoutPlan
from core.importers.schema.tables import table_named
from tests.core.importers.units.books import load_books, stored
from tests.documents import word_file
from tests.files import text_file
from valuation.models import Operation

HEAD, ONE = "Номер;Портфель;Дата;Вид операции;Сумма", "N1;P1;03.06.2025;contribution;1500"
TABLE = f"{HEAD}\n{ONE}"
HOLDERS = "Акционер;Количество акций;Обременено\nООО «Клён»;600;20"


@pytest.fixture(autouse=True)
def books(db):
    load_books()


def operations(source, **options):
    source = text_file("list.csv", source) if isinstance(source, str) else source
    return stored(source, "operations", ("amount", "currency"), **options)


def holdings(source):
    report, rows = stored(source, "registers", ("shares", "encumbered"))
    report.raise_faults()
    return rows


def annotated(text, method, *arguments):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for at, line in enumerate(text.splitlines()):
            sheet.write_row(at, 1, line.split(";"))
        getattr(sheet, method)(*arguments)
    return Source.of_bytes("list.xlsx", content.getvalue())


@pytest.mark.parametrize(
    "annotation",
    [
        ("set_header", '&L&P&R&"Arial,Bold"&12тыс. руб.'),
        ("set_footer", "Суммы в долларах США"),
        ("write_comment", "F1", "Бухгалтер:\nв тыс. руб."),
        ("insert_textbox", "H1", "Операции, млн руб."),
        ("write", "H1", "Суммы указаны в долларах США"),
        ("write", "H1", "Валюта: USD"),
    ],
)
def test_a_unit_outside_the_table_refuses_operations(annotation):
    report, rows = operations(annotated(TABLE, *annotation))
    assert not rows
    assert report.faults[0].cell[-8:] in annotation[-1]


@pytest.mark.parametrize(
    "annotation", [("set_footer", "&CСтр. &P из &N"), ("write_comment", "F2", "часть взноса пришла в евро")]
)
def test_other_remarks_change_nothing(annotation):
    assert operations(annotated(TABLE, *annotation))[1] == [(1500, "RUB")]


def test_a_comment_on_a_heading_scales_its_own_column():
    text = HOLDERS.replace("600", "600000")
    assert holdings(annotated(text, "write_comment", "D1", "в тыс. шт.")) == [(600000, 20000)]


def test_a_word_page_header_scales_a_register():
    assert holdings(word_file([HOLDERS], header="тыс. шт.")) == [(600000, 20000)]


@pytest.mark.parametrize(
    "text", ["в тыc. шт.", "1 единица = 1000 акций", "* Share counts are in thousands", "* Число акций дано в тысячах"]
)
def test_more_ways_to_say_thousands(text):
    assert holdings(text_file("list.csv", f"{HOLDERS}\n\n{text}\n")) == [(600000, 20000)]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Валюта взаиморасчётов", "USD"), ("Вал.", "евро"), ("Денежная единица", "CNY"), ("Код валюты", "840")],
)
def test_an_unread_column_of_currencies_is_not_passed_over(heading, cell):
    report, rows = operations(f"{HEAD};{heading}\n{ONE};{cell}\n")
    assert (rows, report.faults[0].column) == ([], heading)


def test_a_sum_headed_by_its_own_currency_is_in_that_one():
    assert operations(f"{HEAD}, руб.;Валюта счёта\n{ONE};USD\n")[1] == [(1500, "RUB")]


@pytest.mark.parametrize(("currency", "expected"), [("USD", []), ("RUB", [(1005, "RUB")])])
def test_a_commission_must_be_in_the_currency_of_its_trade(currency, expected):
    head = f"{HEAD};Валюта;Ценная бумага;Количество;Цена;Комиссия;Валюта комиссии"
    assert operations(f"{head}\nN1;P1;03.06.2025;buy;1005;RUB;YARD;10;100;5;{currency}\n")[1] == expected


def test_an_accounts_currency_may_be_given_by_its_number():
    assert operations(f"Валюта счёта;840\n{TABLE}")[0].faults


@pytest.mark.parametrize(
    ("headings", "cells", "currency"),
    [
        ("Код валюты", "643", "RUB"),
        ("Валюта номинала", "USD", "RUB"),
        ("Валюта;Валюта котировки", "RUB;USD", "RUB"),
        ("Валюта;Сумма в рублях", "USD;120000", "USD"),
        ("Остаток, руб.", "9000", "RUB"),
        ("в т.ч. НДС", "250", "RUB"),
        ("№ купона;Купонный период, дней", "3;182", "RUB"),
    ],
)
def test_columns_that_change_no_sum_need_no_confirming(headings, cells, currency):
    assert operations(f"{HEAD};{headings}\n{ONE};{cells}\n")[1] == [(1500, currency)]


def test_a_usual_heading_may_be_left_unread():
    source = text_file("list.csv", "Дата;Бумага;Закрытие;Оборот, млн руб.\n03.06.2025;YARD;10;5\n")
    plan = LayoutPlan(unread=("Оборот, млн руб.",))
    assert stored(source, "quotes", ("close", "turnover"), layouts=plan)[1] == [(10, None)]


@pytest.mark.parametrize(("name", "loads"), [("part_000.csv", True), ("cash_RUB_000.csv", False)])
def test_a_files_serial_number_is_no_scale(name, loads):
    assert bool(operations(text_file(name, TABLE))[1]) == loads


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_export_loads_again_whatever_its_notes_say(extension):
    load([text_file("list.csv", TABLE)], None).raise_faults()
    Operation.objects.update(note="по договору, лимит в млн руб.")
    export(table_named("operations"), content := io.BytesIO(), extension)
    assert not load([Source.of_bytes(f"operations.{extension}", content.getvalue())], None).faults
