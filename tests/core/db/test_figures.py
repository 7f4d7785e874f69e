from datetime import date
from decimal import Decimal

from django.db import connection

from core.db.figures import columns_by
from market.models import CashFlow, Quote, Security

KEYS, NAMES = ("date", "venue"), ("close", "trades", "security", "accrued")


def test_the_columns_are_the_rows_digit_for_digit(db):
    figures = [None, *map(Decimal, ["0", "1.50", "1.5", "1E-10", "123456789012345678.0123456789"])]
    Quote.objects.bulk_create(
        Quote(security=security, date=date(2021, 9, day), venue=venue, close=close, trades=n or None, accrued=close)
        for n, close in enumerate(figures)
        for security in [Security.objects.create(code=f"S{n}", name="Share")]
        for day, venue in [(2, "MOEX"), (1, "A B"), (1, "MOEX")]
    )

    groups = columns_by(Quote.objects.all(), KEYS, NAMES).items()

    assert [(day.day, venue) for (day, venue), _columns in groups] == [(1, "A B"), (1, "MOEX"), (2, "MOEX")]
    read = [(*key, *row) for key, columns in groups for row in zip(*columns, strict=True)]
    assert sorted(map(repr, read)) == sorted(map(repr, Quote.objects.values_list(*KEYS, *NAMES)))


def test_a_filter_that_can_match_nothing_gives_no_groups(db):
    assert columns_by(Quote.objects.filter(security__in=[]), KEYS, NAMES) == {}


def test_dates_are_read_whatever_style_the_server_writes_them_in(db):
    bond = Security.objects.create(code="BOND", name="Bond")
    CashFlow.objects.create(security=bond, date=date(2024, 2, 29), start=date(1999, 12, 31))
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL DateStyle = German")

    columns = columns_by(CashFlow.objects.all(), ["security"], ["date", "paid", "start"])

    assert columns == {(bond.pk,): [[date(2024, 2, 29)], [None], [date(1999, 12, 31)]]}
