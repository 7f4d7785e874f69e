"""A table that goes on over several pages or sheets."""

import pytest

from tests.core.importers.units.books import load_books, stored
from tests.documents import word_file
from tests.files import workbook

HEAD = "Акционер;Количество акций"
FIRST, SECOND = f"{HEAD}\nООО «Клён»;600", "ООО «Ясень»;250\nООО «Вяз»;50"


@pytest.fixture(autouse=True)
def books(db):
    load_books()


def shares(source):
    report, rows = stored(source, "registers", ("shares",))
    return report, [count for (count,) in rows]


@pytest.mark.parametrize(
    "rest", [["Продолжение таблицы 1", SECOND], ["стр. 2", f"{HEAD}\n{SECOND}"], [f"{HEAD}\n{SECOND}"]]
)
def test_the_pages_of_a_word_table_are_one_table(rest):
    assert shares(word_file(["тыс. шт.", FIRST, *rest]))[1] == [600_000, 250_000, 50_000]


def test_a_table_under_a_title_of_its_own_stays_apart():
    assert shares(word_file([FIRST, "31.12.2024", f"{HEAD}\n{SECOND}"]))[0].faults


def test_two_columns_with_no_headings_are_left_out_with_a_warning():
    report, counts = shares(word_file([FIRST, SECOND]))
    assert counts == [600]
    assert "seem to continue" in report.warnings[0].message


@pytest.mark.parametrize(
    ("line", "is_refused"), [(["N2", "P1", "04.06.2025", "contribution", 7], True), (["Исполнитель", "Петрова"], False)]
)
def test_records_on_a_sheet_with_no_headings_are_not_lost(line, is_refused):
    first = [["id", "portfolio", "date", "type", "amount"], ["N1", "P1", "03.06.2025", "contribution", 5]]
    report, _rows = stored(workbook(One=first, Two=[line]), "operations", ("amount",))
    assert ["seem to continue “One”" in fault.message for fault in report.faults] == [True] * is_refused
