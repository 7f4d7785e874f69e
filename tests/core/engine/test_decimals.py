from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from core.engine.decimals import CONTEXT, plain, rounded


def test_rounding_is_half_away_from_zero():
    assert [rounded(Decimal(text), 2) for text in ("0.125", "-0.125")] == [Decimal("0.13"), Decimal("-0.13")]


def test_plain_numbers_have_no_exponent():
    assert [plain(Decimal(text)) for text in ("1E+3", "1.50", "-0.00", "1E-10")] == ["1000", "1.5", "0", "0.0000000001"]


@given(st.integers(-(10**110), 10**110), st.integers(0, 5), st.integers(-115, 5))
def test_the_quick_spelling_is_the_normalised_one(digits, zeros, exponent):
    value = Decimal(f"{digits}{'0' * zeros}E{exponent}")
    assert plain(value) == (format(value.normalize(CONTEXT), "f") if value else "0")
