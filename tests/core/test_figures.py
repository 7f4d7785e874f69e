from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.forms import DateField
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from core.db.fields import TypedNumberField
from core.engine.dates import add_months
from core.engine.decimals import CONTEXT, plain, rounded
from core.presentation import formatting


def test_rounding_is_half_away_from_zero():
    assert [rounded(Decimal(text), 2) for text in ("0.125", "-0.125")] == [Decimal("0.13"), Decimal("-0.13")]


def test_plain_numbers_have_no_exponent():
    assert [plain(Decimal(text)) for text in ("1E+3", "1.50", "-0.00", "1E-10")] == ["1000", "1.5", "0", "0.0000000001"]


@given(st.integers(-(10**110), 10**110), st.integers(0, 5), st.integers(-115, 5))
def test_the_quick_spelling_is_the_normalised_one(digits, zeros, exponent):
    value = Decimal(f"{digits}{'0' * zeros}E{exponent}")
    assert plain(value) == (format(value.normalize(CONTEXT), "f") if value else "0")


def test_adding_months_keeps_the_day_or_takes_the_last():
    assert [add_months(date(2024, 8, 31), months) for months in (-6, 5)] == [date(2024, 2, 29), date(2025, 1, 31)]


@pytest.mark.parametrize(("language", "text"), [("en", "151,641,426,354.3"), ("ru", "151\xa0641\xa0426\xa0354,3")])
def test_a_number_as_shown_can_be_typed_back(language, text):
    with translation.override(language):
        assert formatting.number(Decimal("151641426354.3")) == text
        assert TypedNumberField().clean(text) == Decimal("151641426354.3")


def test_an_ambiguous_comma_is_refused():
    with pytest.raises(ValidationError, match="comma"):
        TypedNumberField().clean("1,234")


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_date_can_be_typed_as_it_is_shown(language):
    with translation.override(language):
        assert DateField().clean(formatting.day(date(2026, 11, 6))) == date(2026, 11, 6)
