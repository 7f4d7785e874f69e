from datetime import date
from decimal import Decimal

from core.db.figures import columns_by
from market.models import Quote, Security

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
