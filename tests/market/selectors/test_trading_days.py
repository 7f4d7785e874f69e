"""What makes a day a trading day, and a quoted one."""

from datetime import date, timedelta

import pytest
from django.utils import timezone

from indices.selectors.backtests import last_quoted_day
from market.engine.calendar import CLOSURES
from market.models import CalendarDay, Indicator, Quote
from market.selectors.inputs import trading_calendar
from tests.files import load_texts, load_yard, places
from tests.market.replies import compact, ledger, load_replies
from tests.shared import once_for_the_module
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.fair_value.schedule import quoted

pytestmark = pytest.mark.django_db

HOLIDAY, NEXT = date(2026, 2, 23), date(2026, 2, 24)
SESSION = f"""BOARDID|TRADEDATE|SECID|NUMTRADES|MARKETPRICE2|TRADE_SESSION_DATE
    TQBR|{NEXT}|YARD|900|52|{NEXT}
    TQBR|{HOLIDAY}|YARD|7|49|{NEXT}
    TQBR|2026-02-21|YARD|5|48|{NEXT}"""


@once_for_the_module
def _yard():
    load_yard()


def quote(day, column="market_price2"):
    return load_texts(quotes=f"date,security,{column}\n{day},YARD,50")


def is_trading(day):
    return trading_calendar().is_trading(day)


@pytest.mark.parametrize("column", ["last_bid", "last_offer", "negotiated_turnover", "accrued"])
def test_only_results_make_a_day_quoted_or_a_holiday_a_trading_day(column):
    for day in HOLIDAY, NEXT:
        quote(day, column)
    assert (is_trading(HOLIDAY), quoted([NEXT], trading_calendar()), last_quoted_day()) == (False, [], None)
    for day in HOLIDAY, NEXT:
        quote(day)
    assert (is_trading(HOLIDAY), quoted([NEXT], trading_calendar()), last_quoted_day()) == (
        True,
        [NEXT],
        NEXT,
    )


def test_bids_alone_do_not_make_a_day_quoted_abroad():
    for column, is_quoted in ("last_bid", False), ("close", True):
        load_texts(quotes=f"date,security,venue,{column}\n{NEXT},YARD,LSE,50")
        assert Pricing(NEXT).day.market.quoted_abroad is is_quoted


def test_a_holiday_session_is_no_trading_day_and_leaves_the_next_alone():
    report = load_replies(compact(history=SESSION))
    assert ledger(Quote, "date", "market_price2", "trades") == ["2026-02-24 52 900"]
    assert report.notices[0].message.endswith("another day: 2026-02-21, 2026-02-23.")
    quote(HOLIDAY)
    assert not is_trading(HOLIDAY)
    assert ledger(CalendarDay, "date", "working", "trading") == ["2026-02-23 - False"]


def test_nor_does_it_give_an_index_a_value():
    rows = f"SNDX|{HOLIDAY}|SHARES|2800|{NEXT}\nSNDX|{NEXT}|SHARES|2900|{NEXT}"
    load_replies(compact(history=f"BOARDID|TRADEDATE|SECID|CLOSE|TRADE_SESSION_DATE\n{rows}"))
    assert ledger(Indicator, "date", "value") == ["2026-02-24 2900"]


def test_a_session_that_was_loaded_as_a_day_is_put_right_by_loading_it_again(analyst):
    quote(HOLIDAY)
    report = load_replies(compact(history=SESSION), actor=analyst)
    assert (report.saved, is_trading(HOLIDAY)) == (True, True)
    assert places(report.warnings) == [(2, "TRADEDATE", "2026-02-23")]
    load_replies(compact(history=SESSION))
    assert not is_trading(HOLIDAY)


def test_a_session_does_not_overrule_the_calendars_own_row():
    load_texts(calendar=f"date,trading\n{HOLIDAY},yes")
    assert "trading day" in load_replies(compact(history=SESSION)).warnings[0].message
    assert is_trading(HOLIDAY)


def test_the_exchanges_closures_are_built_in_and_stay_working_days():
    calendar = trading_calendar()
    assert [(calendar.is_working(day), calendar.is_trading(day)) for day in CLOSURES] == [(True, False)] * 4
    assert calendar.add_trading_days(date(2020, 6, 23), 1) == date(2020, 6, 25)


def test_a_closure_gives_way_to_the_users_own_row_or_results():
    load_texts(calendar="date,working,trading\n2020-06-24,,yes\n2020-07-01,yes,")
    quote("2020-12-31")
    quote("2022-03-05", "last_bid")
    assert list(map(is_trading, CLOSURES)) == [True, False, True, False]


def test_a_quote_dated_in_the_future_warns_and_is_not_the_latest_day():
    quote(NEXT)
    next_year = date(timezone.localdate().year + 1, 6, 12)
    for _time in range(2):
        assert places(quote(next_year).warnings) == [(2, "date", str(next_year))]
    assert last_quoted_day() == NEXT
    assert not trading_calendar().quoted


@pytest.mark.parametrize(
    ("table", "text", "days_ahead"),
    [
        ("indicators", "date,code,value\n{},KEY_RATE,16", 0),
        ("curve", "date,b1,b2,b3,t1," + ",".join(f"g{n}" for n in range(1, 10)) + "\n{}" + ",1" * 13, 0),
        ("vendor_prices", "date,security,source,price\n{},YARD,NSD,99", 0),
        ("fx", "date,currency,per,rate\n{},USD,1,80", 1),
        ("indexed_faces", "date,security,face\n{},YARD,1100", 92),
    ],
)
def test_so_does_any_series_dated_further_ahead_than_its_publisher_can(table, text, days_ahead):
    last = timezone.localdate() + timedelta(days_ahead)
    assert not load_texts(**{table: text.format(last)}).warnings
    (warning,) = load_texts(**{table: text.format(last + timedelta(1))}).warnings
    assert "has not come yet" in warning.message
