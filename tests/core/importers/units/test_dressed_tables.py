"""However a clean table is dressed in titles, units, merges and footnotes, it gives the same rows or is refused."""

import csv
import io
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from random import Random

import pytest

from core.importers import Source
from core.importers.reading.units import StatedUnits
from tests.core.importers.units.books import load_books, stored
from tests.files import workbook

DRESSINGS = 40


@dataclass(frozen=True)
class Clean:
    """A table, the position of the figure that is rewritten, and the units that it may be rewritten in."""

    table: str
    columns: tuple[str, ...]
    text: str
    figure: int
    units: dict[str, Decimal | int]
    merged: int

    @property
    def grid(self):
        return [line.split(";") for line in self.text.splitlines()]


PIECES = {"шт.": 1, "pcs": 1, "тыс. шт.": 1000, "'000": 1000, "в тысячах": 1000, "mln": 10**6, "миллионов штук": 10**6}
PIECES |= {"млрд": 10**9, "в лотах": 10}
ROUBLES = {"руб.": 1, "RUB": 1, "в рублях": 1, "₽": 1, "т.р.": 1000, "RUB thousand": 1000, "млн руб.": 10**6}
ROUBLES |= {"USD": 80, "в евро": 100, "коп.": Decimal("0.01")}
DOLLARS = {"USD": 1, "$": 1, "долл. США": 1, "USD k": 1000, "$m": 10**6, "в рублях": Decimal("0.0125")}
TABLES = [
    Clean(
        "registers",
        ("holder", "shares", "nominee"),
        "Акционер;Номинальный держатель;Количество акций\nАО Хранитель;;600000000\nООО Ромашка;АО Хранитель;150000000\n"
        "ООО Лютик;АО Хранитель;50000000\nООО «Тысяча мелочей»;;250000000",
        2,
        PIECES,
        1,
    ),
    Clean(
        "operations",
        ("id", "amount", "currency"),
        "Номер;Портфель;Дата;Вид операции;Сумма\nN1;P1;03.06.2025;contribution;1200000\n"
        "N2;P1;04.06.2025;contribution;2400000\nN3;P1;05.06.2025;withdrawal;800000",
        4,
        ROUBLES,
        1,
    ),
    Clean(
        "operations",
        ("id", "amount", "currency"),
        "id;portfolio;date;type;amount;currency\nN1;P1;2025-06-03;contribution;120000;USD\n"
        "N2;P1;2025-06-04;contribution;240000;USD\nN3;P1;2025-06-05;withdrawal;80000;USD",
        4,
        DOLLARS,
        5,
    ),
    Clean(
        "quotes",
        ("date", "close", "turnover"),
        "Дата;Бумага;Закрытие;Оборот\n02.06.2025;YARD;10;4000000\n03.06.2025;YARD;11;1600000\n04.06.2025;YARD;12;800000",
        3,
        ROUBLES,
        1,
    ),
    Clean(
        "cashflows",
        ("date", "coupon"),
        "Бумага;Дата;Купон\nEURO;02.06.2025;20\nEURO;02.12.2025;25",
        2,
        DOLLARS,
        0,
    ),
]
TITLES = ["Отчёт за июнь 2025 г.", "Подготовлено для ООО «Миллион»", "Лимит 150 млн руб.", "Appendix 2"]
NOTES = ["* По данным депозитария", "Исполнитель: Орлова Т.Р.", "Source: back office"]


@dataclass
class Dress:
    header: list
    rows: list
    above: list = field(default_factory=list)
    under: list = field(default_factory=list)
    below: list = field(default_factory=list)
    name: str = "Лист1"


def state(dress, unit, at, place):  # noqa: C901
    """Write a unit in one of the places where people put it."""
    beside = [""] * at + [unit]
    match place:
        case "heading":
            dress.header[at] += f" ({unit})"
        case "group":
            dress.above.append(beside)
        case "title":
            dress.above.insert(0, [f"Сводка на 30.06.2025, {unit}"])
        case "two cells":
            dress.above.insert(0, ["Единица измерения:", unit])
        case "row":
            dress.under.append(beside)
        case "caption":
            dress.under.append([f"Основной раздел ({unit}):"])
        case "column":
            dress.header.append("Ед. изм.")
            dress.rows = [[*row, unit] for row in dress.rows]
        case "suffix":
            dress.rows = [[*row[:at], f"{row[at]} {unit}", *row[at + 1 :]] for row in dress.rows]
        case "footnote":
            dress.header[at] += "*"
            dress.below.append([f"* {unit}"])
        case "text":
            dress.below += [[], [f"Все данные приведены: {unit}"]]
        case "name":
            dress.name = f"Данные ({unit})"


PLACES = ["heading", "group", "title", "two cells", "row", "caption", "column", "suffix", "footnote", "text", "name"]


def dressed(clean, random):
    header, *rows = clean.grid
    is_workbook, (unit, size) = random.random() < 0.5, random.choice(list(clean.units.items()))
    for row in rows:
        row[clean.figure] = format((Decimal(row[clean.figure]) / size).normalize(), "f")
    dress = Dress(header, rows)
    dress.above += [[title] for title in random.sample(TITLES, random.randint(0, 2))]
    state(dress, unit, clean.figure, random.choice(PLACES if is_workbook else PLACES[:-1]))
    dress.below += [[note] for note in random.sample(NOTES, random.randint(0, 2))]
    grid = [*dress.above, dress.header, *dress.under, *dress.rows, *dress.below]
    if not is_workbook:
        text = io.StringIO()
        csv.writer(text, delimiter=random.choice(";,\t")).writerows(grid)
        return grid, Source.of_bytes("list.csv", text.getvalue().encode())

    def write(book, sheet):
        top, merges = len(grid) - len(dress.below) - len(rows), random.random() < 0.7
        for number, cells in enumerate(grid):
            if merges and len(cells) == 1:
                sheet.merge_range(number, 0, number, len(dress.header) - 1, cells[0])
            else:
                sheet.write_row(number, 0, [float(x) if x.replace(".", "", 1).isdigit() else x for x in cells])
        for value, run in groupby(enumerate(rows, top), lambda placed: placed[1][clean.merged]):
            numbers = [number for number, _row in run]
            if merges and value and len(numbers) > 1:
                sheet.merge_range(numbers[0], clean.merged, numbers[-1], clean.merged, value)

    return [[dress.name], *grid], workbook(**{dress.name: write})


def outcomes(clean):
    """Return the dressed files that gave other rows than the clean one, and how many gave the same."""
    random = Random(clean.text)
    expected = stored(Source.of_bytes("list.csv", clean.text.encode()), clean.table, clean.columns)[1]
    assert len(expected) == len(clean.grid) - 1
    misread, loaded = [], 0
    for _each in range(DRESSINGS):
        grid, source = dressed(clean, random)
        report, rows = stored(source, clean.table, clean.columns)
        loaded += report.saved
        if rows != (expected if report.saved else []):
            misread.append(grid)
    return misread, loaded


@pytest.fixture(autouse=True)
def books(db):
    load_books()


@pytest.mark.sweep
@pytest.mark.parametrize("clean", TABLES, ids=lambda clean: clean.table)
def test_a_dressed_table_gives_the_same_rows_or_is_refused(clean):
    misread, loaded = outcomes(clean)
    assert misread == []
    assert loaded >= DRESSINGS * (0.6 if clean.table == "registers" else 0.25)


@pytest.mark.sweep
def test_a_reader_that_skipped_footnotes_would_be_found_out(monkeypatch):
    monkeypatch.setattr(StatedUnits, "hear_text", lambda self, row: None)
    assert outcomes(TABLES[3])[0]
