"""Units that are stated anywhere in a table that does not scale its figures."""

from datetime import date
from decimal import Decimal

import pytest

from core.importers import load
from core.importers.layouts.layout import Layout
from core.importers.layouts.plan import LayoutPlan
from core.importers.reading.reader import HANDFUL
from core.validation.errors import Refused
from indices.importers.weights import read_sizes
from tests.core.importers.units.books import load_books, stored
from tests.files import places, text_file, workbook
from valuation.importers.reconciliation.statement import StatementFile

HEAD = "Номер;Портфель;Дата;Вид операции;Сумма"
ONE, TWO = "N1;P1;03.06.2025;contribution;1500", "N2;P1;03.06.2025;contribution;2500"
TABLE = f"{HEAD}\n{ONE}\n{TWO}"
GRID = [line.split(";") for line in TABLE.splitlines()]
MIXED = f"{HEAD};Валюта\n{ONE};RUB\n{TWO};USD"
QUOTES = "Дата;Бумага;Закрытие;Объём"


@pytest.fixture(autouse=True)
def books(db):
    load_books()


def operations(text, name="list.csv", **options):
    return stored(text_file(name, text), "operations", ("amount", "currency"), **options)


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (f"RUB thousand\n{TABLE}", "RUB thousand"),
        (f"Единица измерения;тыс. руб.\n{TABLE}", "Единица измерения | тыс. руб."),
        (f"Единица измерения;;по ОКЕИ;384\n{TABLE}", "Единица измерения | по ОКЕИ | 384"),
        (f"Операции в долларах США\n{TABLE}", "Операции в долларах США"),
        (f"Код валюты;840\n{TABLE}", "Код валюты | 840"),
        (f"Код по ОКЕИ\n385\n{TABLE}", "Код по ОКЕИ | 385"),
        (f"Долларовый счёт\n{TABLE}", "Долларовый счёт"),
        (f"Суммы по курсу ЦБ в польских злотых\n{TABLE}", "Суммы по курсу ЦБ в польских злотых"),
        (f"Операции в рублях и евро\n{TABLE}", "Операции в рублях и евро"),
        (f"Входящий остаток, тыс. руб.: 15\n{TABLE}", "Входящий остаток, тыс. руб.: 15"),
        (f"{HEAD}, млн руб.\n{ONE}", "Сумма, млн руб."),
        (f"{HEAD}, $\n{ONE}", "Сумма, $"),
        (f"{HEAD}, коп.\n{ONE}", "Сумма, коп."),
        (f"{HEAD}, руб.;Валюта\n{ONE};USD", "Сумма, руб."),
        (f"{HEAD};тыс. руб.\n{ONE};", "тыс. руб."),
        (f"{HEAD}\n;;;;USD\n{ONE}", "USD"),
        (f"{HEAD}\n{ONE}\n{TWO}\n;;;;юани\nN3{ONE[2:]}", "юани"),
        (f"{HEAD};Ед. изм.\n{ONE};руб.\n{TWO};тыс. руб.", "тыс. руб."),
        (f"{HEAD};\n{ONE};EUR", "EUR"),
        (f"{HEAD};Множитель\n{ONE};1000", "1000"),
        (f"{HEAD};Примечание\n{ONE};взнос, сумма в тыс. руб.", "взнос, сумма в тыс. руб."),
        (f"{HEAD}\n{ONE}\nВзносы в евро:\n{TWO}", "Взносы в евро:"),
        (f"{TABLE}\nИтого, тыс. руб.;;;;4000", "Итого, тыс. руб."),
        (f"{TABLE}\nИтого;;;;4000 USD", "4000 USD"),
        (f"{TABLE}\n* Суммы указаны в миллионах", "* Суммы указаны в миллионах"),
        (f"{TABLE}\n\nAll amounts are in USD", "All amounts are in USD"),
        (f"{TABLE} тыс.", "2500 тыс."),
        (f"{TABLE} €", "2500 €"),
        (f"Все суммы в рублях\n{MIXED}", "Все суммы в рублях"),
    ],
)
def test_a_unit_that_would_change_the_figures_refuses_the_file_by_its_cell(text, cell):
    report, rows = operations(text)
    assert ([fault.cell for fault in report.faults], rows) == ([cell], [])


@pytest.mark.parametrize(
    ("text", "currencies"),
    [
        (f"Единица измерения;руб.;по ОКЕИ;383\n{TABLE}", "RUB RUB"),
        (f"Операции ООО «Тысяча мелочей» от 1 млн руб.\n{TABLE}\n* Курс USD: 78,5", "RUB RUB"),
        (f"{HEAD}, руб. коп.\n{ONE}\n{TWO}", "RUB RUB"),
        (f"{HEAD} (в рублях)\n{ONE} руб.\n{TWO} ₽", "RUB RUB"),
        (f"{HEAD};Ед. изм.\n{ONE};руб.\n{TWO};руб.", "RUB RUB"),
        (f"{HEAD}, руб.\n{ONE}\n{TWO}\nИтого, тыс. руб.;;;;4", "RUB RUB"),
        (f"{HEAD};Налог\n{ONE};\n{TWO};\n* Налог в тыс. руб.", "RUB RUB"),
        (f"В долларах США\n{HEAD}, USD;Валюта\n{ONE};USD\n{TWO};USD", "USD USD"),
        (f"Суммы в рублях, если не указано иное\n{MIXED}", "RUB USD"),
        (f"Операции в рублях и долларах\n{MIXED}\nИтого USD;;;;2500", "RUB USD"),
        (f"{HEAD};Валюта\nВ рублях:\n{ONE};\nВ долларах США:\n{TWO};USD", "RUB USD"),
    ],
)
def test_a_unit_that_agrees_with_the_rows_changes_nothing(text, currencies):
    report, rows = operations(text)
    assert (report.faults, rows) == ([], list(zip((1500, 2500), currencies.split(), strict=True)))


@pytest.mark.parametrize(
    "source",
    [
        workbook(**{"тыс. руб.": GRID}),
        workbook(USD=GRID),
        workbook(Титул=[["Отчёт о взносах"], ["Единица измерения:", "млн руб."]], Лист1=GRID),
        text_file("взносы_тыс_руб.csv", TABLE),
    ],
)
def test_a_name_or_a_cover_sheet_may_state_the_unit(source):
    assert len(stored(source, "operations", ())[0].faults) == 1


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (f"{QUOTES}, лотов\n02.06.2025;YARD;10;5", "Объём, лотов"),
        (f"Цены в копейках\n{QUOTES}\n02.06.2025;YARD;1050;5", "Цены в копейках"),
        ("Дата;Бумага;Закрытие, руб.\n02.06.2025;YARD;10\n02.06.2025;BOND;985", "Закрытие, руб."),
        (f"{QUOTES};Валюта\n02.06.2025;YARD;10;5;USD", "USD"),
        ("Бумага;Дата;Ставка;Купон\n;;б.п.;\nBOND;02.06.2025;850;", "б.п."),
        ("В % от номинала\nБумага;Дата;Ставка;Погашение\nBOND;02.06.2025;8;100", "В % от номинала"),
        ("Бумага;Дата;Купон, руб.\nEURO;02.06.2025;25", "Купон, руб."),
        ("млрд руб.\nДата;Код;Значение\n02.06.2025;ASSETS;3200", "млрд руб."),
        ("В долларах США\nДата;Валюта;Единиц;Курс\n02.06.2025;EUR;1;1,14", "В долларах США"),
        ("Бумага;С;Выпущено, млн шт.\nYARD;02.06.2025;1200", "Выпущено, млн шт."),
        ("Бумага;Дата;Параметр;Значение, %\nBOND;02.06.2025;spread;2,5", "Значение, %"),
    ],
)
def test_each_column_knows_what_it_measures(text, cell):
    assert [fault.cell for fault in load([text_file("list.csv", text)], None).faults] == [cell]


@pytest.mark.parametrize(
    "text",
    [
        f"Котировки, руб.\n{QUOTES}\n02.06.2025;YARD;10;5\n02.06.2025;BOND;98,5;5",
        f"Цены акций в рублях, облигаций — в % от номинала\n{QUOTES}\n02.06.2025;YARD;10;5\n02.06.2025;BOND;98,5;5",
        "Бумага;Дата;Ставка, % годовых;Купон, долл. США\nEURO;02.06.2025;5;25",
        "Курс доллара США, руб.\nДата;Валюта;Единиц;Курс\n02.06.2025;USD;1;78,5",
        "Спреды в б.п.\nБумага;Дата;Параметр;Значение\nBOND;02.06.2025;spread;250",
    ],
)
def test_a_columns_own_unit_is_no_fault(text):
    assert load([text_file("list.csv", text)], None).faults == []


@pytest.mark.parametrize(("last", "cell"), [("10;5;тыс. шт.", "тыс. шт."), ("10 USD;5;шт.", "10 USD")])
def test_the_quick_way_through_a_long_series_misses_no_unit(last, cell):
    days = [date.fromordinal(738000 + at) for at in range(2 * HANDFUL + 10)]
    lines = [f"{day};YARD;10;5;" for day in days[:-1]]
    text = "\n".join([f"{QUOTES};Ед. изм.", *lines, f"{days[-1]};YARD;{last}"])
    assert [(row, text) for row, _column, text in places(load([text_file("q.csv", text)], None).faults)] == [
        (len(days) + 1, cell)
    ]


def test_weights_and_statements_are_checked_too():
    with pytest.raises(Refused, match="млн шт"):
        read_sizes([text_file("w.csv", "Бумага;Эмитент;Цена;Количество, млн шт.\nA;A;10;5")], needs_kinds=False)
    statement = "{}\nСтатья;Валюта;Сумма в валюте;Стоимость, руб.\ncash;USD;10;785"
    for title, faults in [("Справка о СЧА, тыс. руб.", 1), ("Справка о СЧА в рублях", 0)]:
        report = load([text_file("s.csv", statement.format(title))], None, only=StatementFile(date(2025, 6, 2)))
        assert len(report.faults) == faults


@pytest.mark.parametrize(
    ("title", "amounts"),
    [("Взносы", [1500000, 2500000]), ("тыс. руб.", [1500000, 2500000]), ("млн руб.", []), ("в рублях", [])],
)
def test_a_layouts_scale_is_applied_if_the_file_agrees(title, amounts):
    plan = LayoutPlan(common=Layout("operations", scales={"amount": 1000}))
    assert [amount for amount, _currency in operations(f"{title}\n{TABLE}", layouts=plan)[1]] == amounts


def test_a_layouts_scale_reaches_a_series():
    plan = LayoutPlan(common=Layout("quotes", scales={"turnover": 10**6}))
    source = text_file("q.csv", "date,security,turnover\n2025-06-02,YARD,1.25")
    assert stored(source, "quotes", ["turnover"], layouts=plan)[1] == [(Decimal(1250000),)]
