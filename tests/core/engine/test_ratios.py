from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.engine.ratios import Ratio, read_fraction, rounded_from

TERMS = st.integers(1, 10**12 - 1)


@given(TERMS, TERMS)
def test_any_fraction_comes_back_from_its_stored_form(new, old):
    found = Ratio.of(read_fraction(f"{new}/{old}"))
    assert Fraction(found.new) / Fraction(found.old) == Fraction(new, old)
    assert found.times(Decimal(old)) == new


@pytest.mark.parametrize("written", ["0.3333333333", "0.33333333333333333333", "0.2", "10"])
def test_a_decimal_means_itself(written):
    assert str(Ratio.of(Decimal(written))) == written


@pytest.mark.parametrize("text", ["1/0", "1:3", "-1/3", "1/3/5", "2 1/3", "1/1000000000000", "0.5"])
def test_what_is_not_a_plain_fraction_is_not_read_as_one(text):
    assert read_fraction(text) is None


@pytest.mark.parametrize(
    ("written", "meant"),
    [("0.3333333333", "1/3"), ("0.667", "2/3"), ("0.0003333333", "1/3000"), ("0.14285714285714285714", "1/7")],
)
def test_a_fraction_cut_short_is_noticed(written, meant):
    assert str(rounded_from(Decimal(written))) == meant


@pytest.mark.parametrize("written", ["0.0002", "0.125", "0.33", "1.0342", "10", "0.7312894105"])
def test_an_ordinary_decimal_is_not(written):
    assert rounded_from(Decimal(written)) is None
