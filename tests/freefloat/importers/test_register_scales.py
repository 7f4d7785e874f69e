"""Registers whose counts are in thousands or millions."""

import pytest

from tests.core.importers.units.books import load_books, stored
from tests.files import text_file, workbook
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

HEAD, ROWS = "Акционер;Количество акций", "ООО Ромашка;600\nООО Лютик;250"
EXACT = "ООО Ромашка;600000000\nООО Лютик;250000000"


@once_for_the_module
def books():
    load_books()


def register(text, columns=("shares",)):
    return stored(text_file("list.csv", text) if isinstance(text, str) else text, "registers", columns)


@pytest.mark.parametrize(
    "text",
    [
        f"{HEAD}, миллионов штук\n{ROWS}",
        f"Holder;Number of shares, mln\n{ROWS}\nTotal;850",
        f"Акционер;Млн акций\n{ROWS}",
        f"Holder;Shares (m)\n{ROWS}",
        f"{HEAD}, млрд\nООО Ромашка;0,6\nООО Лютик;0,25",
        "Акционер;Остаток ('000)\nООО Ромашка;600 000\nООО Лютик;250 000",
        f"Акционеры на 30.06.2025, млн шт.\n{HEAD}\n{ROWS}",
        f"Единица измерения;млн акций\n{HEAD}\n{ROWS}",
        f"{HEAD}\n;млн шт.\n{ROWS}",
        f"{HEAD}*\n{ROWS}\n* в миллионах",
        f"{HEAD}\n{ROWS}\n\nКоличество акций указано в миллионах штук",
        f"{HEAD}\n{ROWS}\nИтого, млн шт.;850",
        f"{HEAD}\nООО Ромашка;0,6 млрд\nООО Лютик;250 млн шт.",
        f"{HEAD};Ед. изм.\nООО Ромашка;600;млн шт.\nООО Лютик;250000;тыс. шт.",
        workbook(**{"млн шт.": [line.split(";") for line in f"{HEAD}\n{ROWS}".splitlines()]}),
    ],
)
def test_a_scale_is_applied_wherever_it_stands(text):
    report, rows = register(text, ("shares", "approximate"))
    assert (report.faults, rows) == ([], [(600_000_000, True), (250_000_000, True)])


@pytest.mark.parametrize(
    "title",
    [
        "Акционеры ПАО «Миллион»",
        "Уставный капитал 1 000 млн руб., разделён на 1 млрд акций",
        "Уставный капитал, млн руб.;1000",
        "Уставный капитал указан в миллионах",
        "Размещено акций, млн шт.;1000",
    ],
)
def test_a_title_about_something_else_leaves_exact_counts_alone(title):
    report, rows = register(f"{title}\n{HEAD}\n{EXACT}", ("shares", "approximate"))
    assert (report.faults, rows) == ([], [(600_000_000, False), (250_000_000, False)])


def test_a_holders_name_is_no_scale():
    assert register(f"{HEAD}\nМиллион;600\nООО «Тысяча мелочей»;250")[1] == [(600,), (250,)]


def test_percentages_confirm_counts_under_a_passing_mention():
    assert register(f"Размещено акций, тыс. шт.;1000000\n{HEAD};Доля, %\nООО Ромашка;500000;0,05")[1] == [(500000,)]


@pytest.mark.parametrize(
    ("heading", "figure", "shares"),
    [("Обременено, тыс. шт.", 40, 40_000), ("Обременено", 40, 40_000_000), ("Обременено", 4000, 4000)],
)
def test_the_parts_of_a_holding_are_scaled_too(heading, figure, shares):
    assert register(f"{HEAD}, млн шт.;{heading}\nООО Ромашка;600;{figure}", ["encumbered"])[1] == [(shares,)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"тыс. шт.\n{HEAD}, млн шт.\n{ROWS}", "another scale"),
        (f"{HEAD}, шт.\n{ROWS}\n* в тысячах", "another scale"),
        (f"{HEAD}, тыс. шт.\nООО Ромашка;600,0005", "not a whole number"),
        (f"{HEAD}\nООО Ромашка;600 млн\nООО Лютик;250", "this one has none"),
        (f"{HEAD}\nООО Ромашка;600\nФизические лица, тыс. шт.:\nПётр Орлов;250", "which rows"),
        (f"Размещено акций, млн шт.;1000\n{HEAD}\n{ROWS}", "not clear whether"),
        (f"{HEAD}\n{ROWS}\n\n* Free float считается в млн акций", "not clear whether"),
        (f"{HEAD}\nООО Ромашка;600\nПрочие акционеры, тыс. шт.;250", "this one has none"),
        (f"{HEAD}\nООО Ромашка;600 млн\nПрочие акционеры;250", "this one has none"),
        (f"{HEAD}, лотов\n{ROWS}", "another unit"),
        (f"Акционер;Акции, тыс. руб.\n{ROWS}", "another unit"),
        (f"тыс. руб.\n{HEAD}\n{ROWS}", "another unit"),
        ("Акционер;Доля, б.п.\nООО Ромашка;60", "another unit"),
        (f"{HEAD}, млн\n{ROWS}\nИтого;860", "add up"),
    ],
)
def test_what_cannot_be_scaled_for_certain_is_refused(text, cause):
    report, rows = register(text)
    assert (rows, [cause in fault.message for fault in report.faults]) == ([], [True])
