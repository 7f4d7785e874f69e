"""Reading by columns, and building records from them, give what rows would."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import connection

from core.db.columns import columns_of
from core.engine.records import from_columns
from market.engine.bonds import Offer
from market.engine.enums import OfferKind
from market.models import CashFlow, Security

NAMES = ("security", "date", "start", "rate", "paid")


@pytest.mark.django_db
@pytest.mark.parametrize("rates", [[], [None], ["1.50", None, "1.5", "0", "0.00000001", "1.50", "123456789012345678"]])
def test_columns_hold_every_digit_and_blank_of_the_rows(rates):
    bond = Security.objects.create(code="BOND", name="Bond")
    for year, rate in enumerate(rates, 2020):
        start = date(1999, 12, 31) if rate else None
        CashFlow.objects.create(security=bond, date=date(year, 2, 28), start=start, rate=rate and Decimal(rate))
    expected = sorted(map(repr, CashFlow.objects.values_list(*NAMES)))
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL DateStyle = German")
    assert sorted(map(repr, zip(*columns_of(CashFlow.objects.all(), *NAMES), strict=True))) == expected


def test_a_filter_that_nothing_can_meet_gives_empty_columns():
    assert columns_of(CashFlow.objects.filter(pk__in=[]), "date", "rate") == [[], []]


def test_a_column_of_text_is_refused():
    with pytest.raises(TypeError, match="neither dates nor numbers"):
        columns_of(CashFlow.objects.all(), "offer")


def test_records_are_those_that_their_class_builds():
    columns = ([date.min, date.max], list(OfferKind)[:2], [True, False], [False, True])
    assert from_columns(Offer, *columns) == list(map(Offer, *columns))


@pytest.mark.parametrize("columns", [([date.min],), ([date.min], [], [True], [True])])
def test_a_missing_or_short_column_is_refused(columns):
    with pytest.raises(ValueError, match=r"shorter|cannot be built"):
        from_columns(Offer, *columns)
