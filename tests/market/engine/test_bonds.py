from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from core.engine.dates import Series
from core.engine.notes import CannotCalculate
from market.engine.bonds import Bond, Offer, Payment, resolve_schedule
from market.engine.enums import DayCount, OfferKind

JAN, JUL, NEXT_JAN = date(2025, 1, 15), date(2025, 7, 16), date(2026, 1, 14)
BOND = Bond(
    "B1",
    Decimal(1000),
    (
        Payment(JUL, JAN, Decimal(10), Decimal("49.86"), Decimal(400)),
        Payment(NEXT_JAN, JUL, Decimal(10), None, Decimal(600)),
    ),
)


def test_face_falls_on_the_day_that_principal_is_due():
    assert [BOND.face(day) for day in (date(2025, 7, 15), JUL, NEXT_JAN)] == [1000, 600, 0]


@pytest.mark.parametrize(
    ("day", "accrued"),
    [(JAN, "0"), (date(2025, 7, 15), "49.59"), (JUL, "0"), (date(2025, 10, 15), "14.96"), (date(2026, 2, 1), "0")],
)
def test_accrued_interest(day, accrued):
    assert BOND.accrued(day) == Decimal(accrued)


def test_accrued_interest_on_thirty_day_months_and_on_an_indexed_face():
    day = date(2025, 3, 15)
    linked = replace(BOND, index_linked=True, indexed_faces=Series.of([(day, Decimal(1460))]))
    assert linked.accrued(day) == Decimal("23.60")  # 1460 × 10% × 59 / 365
    assert replace(BOND, day_count=DayCount.THIRTY_360).accrued(day) == Decimal("16.53")  # 49.86 × 60 / 181


@pytest.mark.parametrize(
    ("payments", "problem"),
    [
        ([Payment(JUL, JAN)], "unknown_coupon"),
        ([Payment(JUL, coupon=Decimal(50))], "no_period_start"),
        ([], "no_schedule"),
    ],
)
def test_accrued_interest_is_never_guessed(payments, problem):
    with pytest.raises(CannotCalculate, match=problem):
        replace(BOND, payments=tuple(payments)).accrued(date(2025, 3, 1))


def test_the_horizon_is_the_nearest_offer_that_counts():
    offers = (
        Offer(date(2025, 3, 1), OfferKind.PUT, cancelled=True),
        Offer(date(2025, 4, 1), OfferKind.AGREED),
        Offer(date(2025, 5, 1), OfferKind.AGREED, whole_issue=True),
    )
    bond = replace(BOND, offers=offers)
    assert [bond.horizon(day) for day in (JAN, date(2025, 5, 1))] == [date(2025, 5, 1), NEXT_JAN]


def test_a_period_with_no_start_begins_on_the_coupon_date_before_it():
    between = Payment(date(2025, 9, 1), principal=Decimal(400))
    stated = [Payment(NEXT_JAN, coupon=Decimal(30)), between, Payment(JUL, JAN, coupon=Decimal(50))]
    assert [payment.start for payment in resolve_schedule(stated)] == [JAN, None, JUL]
