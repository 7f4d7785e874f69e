from datetime import date
from decimal import Decimal

import pytest
import time_machine
from django.db import connection

from indices.engine.packed import Packed
from indices.engine.rules import PriceKind
from indices.models import QuotePack
from indices.selectors import backtests
from indices.selectors.quotes import quotes_from_packs, quotes_from_rows
from indices.services.quote_packs import pack_quotes
from market.models import CalendarDay, Quote, Security
from market.selectors.inputs import trading_calendar
from market.services.merges import merge
from tests.files import load_texts
from tests.indices import ledger

APRIL, SATURDAY = date(2025, 4, 22), date(2025, 4, 26)


@pytest.fixture(autouse=True)
def market(db):
    """Quotes are packed through May, and those of June are in rows alone."""
    ledger.market()
    with time_machine.travel("2025-06-28"):
        pack_quotes()
        yield


def read(reader, codes="S"):
    ids = list(Security.objects.filter(code__regex=codes).values_list("pk", flat=True))
    found = reader(ids, list(PriceKind), trading_calendar(), date(2025, 2, 5), ledger.LAST_QUOTED)
    series = {(name, pk): own[pk] for name, own in found.figures.items() for pk in ids}
    return found.quoted, {key: (each.days, tuple(each.values)) for key, each in series.items()}


def quotes(code="S01", day=APRIL):
    return Quote.objects.filter(security__code=code, date=day)


def sql(statement):
    connection.check_constraints()
    with connection.cursor() as cursor:
        cursor.execute(statement)


def merged(actor):
    twin = Security.objects.create(code="TWIN", name="Twin", type="ordinary", issuer=ledger.security("S01").issuer)
    Quote.objects.create(security=twin, date=date(2025, 3, 10), market_price2=101)
    pack_quotes()
    merge(twin, ledger.security("S01"), actor, "One share")


def added(day, **figures):
    return Quote.objects.create(security=ledger.security("S01"), date=day, **figures)


WRITES = {
    "a load": lambda actor: load_texts(quotes="date,security,market_price2\n2025-03-06,S01,99.5\n2025-04-22,S01,98\n"),
    "a correction": lambda actor: quotes().update(negotiated_turnover=5),
    "a new date": lambda actor: quotes(day=ledger.OPENING).update(date=date(2025, 3, 7)),
    "a deletion": lambda actor: Quote.objects.filter(date=APRIL).delete(),
    "a merge": merged,
    "a weekend's quote": lambda actor: added(SATURDAY, close=7),
    "a day with no price": lambda actor: added(date(2025, 3, 11), trades=0, accrued=0),
    "a closed day": lambda actor: CalendarDay.objects.create(date=date(2025, 4, 23), trading=False),
    "many digits": lambda actor: quotes(day=date(2025, 4, 24)).update(market_price2=Decimal("9.1234567890123456789")),
    "a truncation": lambda actor: sql("TRUNCATE market_quote"),
}


def test_no_write_leaves_a_pack_stale(analyst):
    for name, write in WRITES.items():
        before = read(quotes_from_rows)
        write(analyst)
        expected = read(quotes_from_rows)
        assert expected != before, name
        assert read(quotes_from_packs) == expected, name
        pack_quotes()
        assert read(quotes_from_packs) == expected, name
        assert read(quotes_from_packs, "S|B") == read(quotes_from_rows, "S|B"), name


def test_packs_outlast_the_days_quotes_and_are_read_in_place_of_the_rows():
    made = set(QuotePack.objects.values_list("pk", flat=True))
    added(date(2025, 6, 30), market_price2=100)
    pack_quotes()
    pk = ledger.security("S01").pk
    found = quotes_from_packs([pk], [PriceKind.MARKET_PRICE2], trading_calendar(), APRIL, date(2025, 6, 30))

    assert set(QuotePack.objects.values_list("pk", flat=True)) == made
    assert isinstance(found.figures["market_price2"][pk].values, Packed)


def test_a_backtest_is_the_same_with_packs_and_without():
    with time_machine.travel("2025-07-01"):
        pack_quotes()
    packed = backtests.backtest(ledger.OPENING, ledger.LAST_QUOTED)
    QuotePack.objects.all().delete()

    assert repr(backtests.backtest(ledger.OPENING, ledger.LAST_QUOTED)) == repr(packed)
    assert packed["EPSI"].stopped is None
