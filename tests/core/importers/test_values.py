from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.importers import BadCell, Choice, Date, Number, Percent
from core.importers.values.cells import Ambiguous, decimal_of, tidy


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1\xa0110\u202f616 299", "1110616299"),
        ("51,17", "51.17"),
        ("0,125", "0.125"),
        ("1 234,567", "1234.567"),
        ("1,234,567.5", "1234567.5"),
        ("1.234.567,5", "1234567.5"),
        ("151 641 426 354 3/10", "151641426354.3"),
        ("999 999 999 999 999 999 2/3", "999999999999999999.6666666667"),
        ("−5,5", "-5.5"),
        ("1,25E-05", "0.0000125"),
        ("1.110616299E+09", "1110616299"),
        ('="007"', "7"),
    ],
)
def test_numbers_as_people_write_them(text, number):
    assert Number("x", signed=True).parse(tidy(text)) == Decimal(number)


@pytest.mark.parametrize(
    "text", ["22 688 5З9", "12 34", "1,23,456", "1,11E+09", "NaN", "5/0", "1513/10", "5%", "-1", "-1.234", "１"]
)
def test_what_is_not_a_count_is_refused(text):
    with pytest.raises(BadCell) as refusal:
        Number("x").parse(text)
    assert not isinstance(refusal.value, Ambiguous)


def test_a_percent_sign_means_what_the_column_says():
    assert Number("x", percent=Percent.FRACTION).parse("40,975 %") == Decimal("0.40975")
    assert Number("x", percent=Percent.POINTS).parse("40,975 %") == Decimal("40.975")


@given(st.decimals(0, 10**9, places=4))
def test_a_spreadsheet_number_comes_back_as_typed(typed):
    assert decimal_of(float(typed)) == typed


def test_a_formula_leaves_no_binary_noise():
    assert decimal_of(0.1 + 0.2) == Decimal("0.3")


@pytest.mark.parametrize(
    "text",
    ["2018-12-31", "31.12.2018", "31.12.18", "31.12.2018 г.", "31.12.2018 0:00:00", "2018-12-31T00:00:00Z", "20181231",
     "31/12/2018", "12/31/2018", "«31» декабря 2018 года", "31-Dec-18", "December 31, 2018", "43465"],
)  # fmt: skip
def test_dates_as_people_write_them(text):
    assert Date("x").parse(text) == date(2018, 12, 31)


@pytest.mark.parametrize(
    "text", ["31.02.2018", "26-01-13", "31.12.0218", "2018", "12.2018", "31 мрака 2018", "2018-12-31T23:00:00Z"]
)
def test_what_is_not_a_date_is_refused(text):
    with pytest.raises(BadCell):
        Date("x").parse(text)


def test_a_negative_number_is_not_the_choice_of_its_digits():
    parse = Choice("level", labels={"1": "First"}).parser(None)
    assert parse("1") == "1"
    with pytest.raises(BadCell):
        parse("-1")
