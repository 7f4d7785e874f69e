"""Writing any table and loading it back changes nothing."""

import csv
import io
import json
from datetime import date, timedelta
from decimal import Decimal
from random import Random

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction
from django.utils import translation

from core.importers import Choice, Date, ModelTable, Number, Outcome, Source, YesNo, load
from core.importers.exporting import export
from core.importers.schema.tables import all_tables, table_named
from freefloat.models import Holding, Register
from market.models import Security
from tests.files import load_texts, load_yard
from tests.shared import once_for_the_module

pytestmark = pytest.mark.django_db

FORMATS = ["csv", "xlsx"]
TEXTS = [
    "=1+1",
    '="7"',
    "'=x",
    "'tis",
    "-5",
    "@a",
    "007",
    "1.234",
    "1,5",
    'a;"b"',
    "Итого",
    "<r>x</r>",
    "_x0041_",
    "* ё",
]
FIGURES = ["1.234", "1", "12.5", "0.001", "1000", "10000000000000000", "123456789012345678.0123456789"]
# What a column takes where random text would always be refused.
WORDS = {
    "code": ["007", "1.234", "A-1", "1E5", "total"],
    "alias": ["007", "OLD"],
    "currency": ["USD", "CNY"],
    "against": ["RUB"],
    "country": ["RU", "CY"],
    "inn": ["0274051582"],
    "isin": ["RU0009029540"],
    "source": ["NSD", "01"],
    "rating": ["A-(RU)", "ruA", "BB+", "Ba1", "withdrawn"],
    **{name: ["YARD"] for name in ("security", "represents", "issuer", "guarantor", "entity", "subject")},
    **{name: ["0012"] for name in ("object", "counterparty", "account", "to_account")},
    "portfolio": ["007"],
    "property": ["1E5"],
    "counter_currency": ["EUR"],
}
# Optional columns that only some kinds of row may fill.
PARTICULAR = {
    "interest_months": ["3"],
    "opened": ["1994-12-30"],
    "measure": ["", "", "amortised_cost"],
    **{name: ["", "", "", "1994-12-30"] for name in ("ex_date", "notice_date", "record_date")},
    "dividend_number": ["", "", "1", "2"],
}
# Rows for a table whose kinds of row have so little in common that random ones are seldom taken.
_DIVIDEND = {"type": "dividend", "security": "YARD", "date": "1994-07-11", "value": "0.45"}
SURE = {"events": [_DIVIDEND, _DIVIDEND | {"currency": "USD"}, _DIVIDEND | {"dividend_number": "5"}]}


@once_for_the_module
def yard():
    load_yard()
    load_texts(
        entities="code,name,kind\n0012,Ладога,nominee\nP1,Орлова Анна,person",
        portfolios="code,name,kind\n007,Собственный,reserves",
        properties="property,name\n1E5,Склад",
    )


def random_cell(random, column, blanks):
    if not column.required and random.random() < blanks:
        return ""
    if column.name in PARTICULAR:
        return random.choice(PARTICULAR[column.name])
    if isinstance(column, Date):
        return date(1995, 1, 1) + timedelta(random.randrange(20_000))
    if isinstance(column, Number):
        sign = random.choice(["", "-"] if column.signed else [""])
        return sign + random.choice(FIGURES if random.random() < 0.3 else FIGURES[:-2])
    if isinstance(column, Choice):
        return random.choice(list(column.labels))
    return random.choice(["yes", "no"] if isinstance(column, YesNo) else WORDS.get(column.name, TEXTS))


def fill(table, random):
    """Random rows, less those that the table refuses."""
    shares_blank = [1] * 6 + [0.4] * 34  # an operation refuses the cells that its type has no use for
    rows = [[random_cell(random, column, blanks) for column in table.columns] for blanks in shares_blank]
    rows += [[row.get(column.name, "") for column in table.columns] for row in SURE.get(table.name, ())]
    while True:
        text = io.StringIO()
        csv.writer(text).writerows([[column.name for column in table.columns], *rows])
        report = load([Source.of_bytes("rows.csv", text.getvalue().encode())], None, only=table)
        if report.saved:
            return
        refused = {fault.row for fault in report.faults}
        assert None not in refused
        rows = [row for number, row in enumerate(rows, 2) if number not in refused]


def written(table, extension, write=export.export):
    stream = io.BytesIO()
    write(table, stream, extension)
    return Source.of_bytes(f"saved.{extension}", stream.getvalue())


def assert_loads_unchanged(table, extension):
    rows = list(export.rows_of(table))
    report = load([written(table, extension)], None)
    assert rows
    assert report.faults == []
    assert {tally.table for tally in report.tallies} == {table.name}
    assert sum(tally.counts[Outcome.UNCHANGED] for tally in report.tallies) == len(rows)
    assert list(export.rows_of(table)) == rows


@pytest.mark.parametrize("table", [each for each in all_tables() if isinstance(each, ModelTable)], ids=lambda t: t.name)
def test_any_table_loads_back_unchanged(table):
    for seed, (extension, language) in enumerate([("csv", "en"), ("xlsx", "ru")]):
        with transaction.atomic(), translation.override(language):
            fill(table, Random(seed))
            assert_loads_unchanged(table, extension)
            transaction.set_rollback(True)


@pytest.mark.parametrize("extension", FORMATS)
def test_registers_and_coefficients_load_back_unchanged(extension):
    load_texts(
        issued="security,from,issued\nYARD,2020-01-01,10000",
        registers="""
            security,date,holder,shares,nominee,deduct,reason
            YARD,2026-01-12,0012,5000,,,
            YARD,2026-01-12,P1,1.234,0012,1,'=спор
        """,
        freefloat_values="security,methodology,date,coefficient\nYARD,index,2026-01-12,0.41",
    )
    load_texts(
        registers="security,date,holder,percent\nYARD,2026-02-12,P1,41%",
        freefloat_values="security,methodology,date,coefficient\nYARD,index,2026-01-12,0.42",
    )
    assert_loads_unchanged(table_named("registers"), extension)
    assert_loads_unchanged(table_named("freefloat_values"), extension)
    assert list(Register.objects.values_list("approximate", flat=True)) == [True, False]


@pytest.mark.parametrize(("seed", "extension"), list(enumerate(FORMATS)))
def test_any_register_or_coefficient_loads_back_unchanged(seed, extension):
    random = Random(seed)
    codes = ["007", "1.234", "1E5", "total", "Итого", "Прочие", "2.1", "=A1"]
    load_rows("entities", [{"code": code, "name": f"Фирма {code}", "kind": "company"} for code in codes])
    days = [date(2020, 1, 1) + timedelta(offset) for offset in sorted(random.sample(range(2000), 6))]
    holdings, values = [], []
    for day in days:
        common = {"security": "YARD", "date": day}
        holdings.append(common | {"holder": "0012", "shares": 10**17})
        for code in random.sample(codes, 5):
            amounts = {name: random.choice(["", "0.001", "0.5"]) for name in ("encumbered", "restricted", "deduct")}
            details = {"nominee": random.choice(["", "0012"]), "reason": random.choice(TEXTS), **amounts}
            holdings.append(common | {"holder": code, "shares": random.choice(["1", "1.234", 10**16]), **details})
        values.append(common | {"methodology": "index", "coefficient": random.choice(["0", "1", "0.41", "0.125"])})
    for name, rows in (("registers", holdings), ("freefloat_values", values)):
        load_rows(name, rows)
        assert_loads_unchanged(table_named(name), extension)


def load_rows(name, rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[-1]))
    writer.writeheader()
    writer.writerows(rows)
    assert load_texts(**{name: text.getvalue()}).faults == []


@pytest.mark.parametrize("extension", FORMATS)
def test_a_reason_of_several_lines_loads_back_unchanged(extension):
    load_texts(registers="security,date,holder,shares,deduct,reason\nYARD,2026-01-12,P1,10,1,спор")
    Holding.objects.update(reason="- Спор,\r\nдело  № 7")
    assert_loads_unchanged(table_named("registers"), extension)


@pytest.mark.parametrize("extension", FORMATS)
def test_a_ticker_that_was_once_anothers_loads_back_to_its_owner(extension):
    load_texts(
        securities="code,name,issuer,type\nDOCK,Док,YARD,ordinary",
        quotes="date,security,close\n2020-01-10,YARD,5\n2026-01-12,YARD,6",
    )
    load_texts(aliases="security,alias,to\nDOCK,YARD,2020-12-31")
    assert_loads_unchanged(table_named("quotes"), extension)
    assert b"YARD (current)" not in written(table_named("quotes"), "json").open().read()


def test_a_long_table_goes_on_to_another_sheet(monkeypatch):
    monkeypatch.setattr(export, "SHEET_ROWS", 2)
    assert_loads_unchanged(table_named("entities"), "xlsx")


def test_text_typed_into_a_form_loads_back_unchanged():
    Security.objects.update(name="=Верфь  2", issuer=None, face=Decimal("1.2340"))
    assert_loads_unchanged(table_named("securities"), "csv")
    assert b",'=" in written(table_named("securities"), "csv").open().read()


@pytest.mark.parametrize("extension", FORMATS)
def test_each_template_is_known_by_its_header(extension):
    with translation.override("ru"):
        report = load([written(table, extension, export.template) for table in all_tables()], None)
    assert [tally.table for tally in report.tallies] == [table.name for table in all_tables()]


@pytest.mark.parametrize(
    ("where", "closes"),
    [
        (["security=yard", "date=13.01.2026"], [None]),
        (["date=2026-01-12", "date=2026-01-13"], ["10.5", None]),
        (["close="], [None]),
        (["trades=2"], ["10.5"]),
        (["trades=2.5"], []),
    ],
)
def test_the_command_filters_by_values_as_a_file_writes_them(where, closes, capsys):
    load_texts(quotes="date,security,close,trades\n2026-01-12,YARD,10.50,2\n2026-01-13,YARD,,0")
    call_command("export", "quotes", "--json", *(f"--where={condition}" for condition in where))
    assert [row["close"] for row in json.loads(capsys.readouterr().out)] == closes


@pytest.mark.parametrize(
    "arguments", ["prices", "quotes --where=colour=red", "quotes --where=date=soon", "fx --output=a.doc"]
)
def test_the_command_refuses_what_it_cannot_write(arguments):
    with pytest.raises(CommandError):
        call_command("export", *arguments.split())
