from datetime import date
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from core.engine.decimals import rounded_if_clear
from market.engine.curve import Curve


def test_the_bank_of_russias_yields_of_6_january_2014():
    b1, b2, b3, t1 = map(Decimal, ("877.951361", "-311.324633", "51.105265", "4.836731"))
    humps = tuple(map(Decimal, ("0", "0", "-0.23543", "-0.602083", "-0.72534", "-0.341294", "0.683989", "0", "0")))
    curve = Curve(date(2014, 1, 6), b1, b2, b3, t1, humps)
    assert [str(curve.rate(Decimal(term))) for term in ("0.25", "3", "30")] == ["5.92", "6.77", "8.72"]


points = st.decimals(-1500, 1500, places=6)
years = st.decimals("0.0027", 40, places=4)


@given(points, points, points, years, st.tuples(*[points] * 9), years)
def test_the_quick_rate_is_the_exact_one(b1, b2, b3, t1, humps, term):
    curve = Curve(date(2025, 1, 9), b1, b2, b3, t1, humps)
    assert curve.rate(term) == curve.exact_rate(term)


def test_a_float_near_a_rounding_boundary_is_not_trusted():
    assert [rounded_if_clear(value, 1e-6, 2) for value in (1.2349995, 1.2349)] == [None, Decimal("1.23")]
