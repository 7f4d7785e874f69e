"""The feeds that ask about securities one by one."""

from datetime import date

import pytest

from market.importers.fetch import fetcher
from market.importers.fetch.fetcher import fetch
from market.importers.fetch.summary import MAX_WARNINGS_TOLD
from market.models import CashFlow, Event, Listing, Quote, Rating, Security, ShareCount
from tests.market import exchange
from tests.market.feed_server import description, iss, ratings, serving, set_clock
from tests.market.replies import ledger

pytestmark = pytest.mark.django_db

MAY, JUNE = date(2025, 5, 13), date(2025, 6, 19)
ONE_BY_ONE = ["issue_ratings", "issuer_ratings", "dividends", "schedules", "descriptions"]


@pytest.fixture(autouse=True)
def services(settings, monkeypatch):
    set_clock(monkeypatch, "2025-06-20 09:00")
    with serving(settings, monkeypatch) as server:
        server.answer = exchange.answer
        yield server


def backfill():
    fetch(["shares", "bonds"], JUNE, JUNE, None).raise_failures()
    fetch([*ONE_BY_ONE, "bonds", "shares", "securities"], MAY, MAY, None).raise_failures()


def asked_on(monkeypatch, day, feeds=ONE_BY_ONE):
    set_clock(monkeypatch, f"{day} 09:00")
    summary = fetch(feeds, MAY, MAY, None)
    summary.raise_failures()
    return {feed: sorted(each.subject for each in summary.fetched if each.feed == feed) for feed in feeds}


def test_one_backfill_completes_what_has_since_matured_or_been_delisted():
    backfill()

    gone = {"security__code__startswith": "MILL"}
    assert not Security.objects.incomplete().exists()
    assert ledger(Security, "code", "type", "issuer__inn", "face", code__startswith="MILL") == [
        "MILL ordinary 7700000030 -",
        "MILL01 corporate_bond 7700000030 1000",
    ]
    assert ledger(ShareCount, "valid_from", "issued", **gone) == ["2024-05-14 5000"] * 2
    assert ledger(Listing, "security__code", "valid_from", "level", **gone) == [
        "MILL 2024-05-14 1",
        "MILL 2025-05-14 none",
        "MILL01 2024-05-14 1",
    ]
    assert ledger(CashFlow, "date", "coupon", "principal", **gone) == ["2025-05-14 90 1000"]
    assert ledger(Event, "date", "value", **gone) == ["2025-05-12 7.5"]


def test_later_days_ask_only_about_what_may_have_changed(monkeypatch):
    backfill()

    assert not any(asked_on(monkeypatch, "2025-06-20").values())
    assert asked_on(monkeypatch, "2025-06-21") == {
        "descriptions": [],
        "schedules": ["SU26999RMFS0", "YARD01", "YARD02", "YARD03"],
        "dividends": ["YARD"],
        "issuer_ratings": ["7700000023"],
        "issue_ratings": [],
    }
    assert asked_on(monkeypatch, "2025-06-27", ["issue_ratings"]) == {"issue_ratings": ["YARD01", "YARD02", "YARD03"]}


def test_a_quote_dated_next_year_does_not_end_the_other_securities(monkeypatch):
    backfill()
    Quote.objects.create(security=Security.objects.get(code="MILL"), date=date(2026, 6, 19), market_price2=1)
    assert asked_on(monkeypatch, "2025-06-21", ["dividends"]) == {"dividends": ["YARD"]}


def test_an_issuers_downgrade_has_its_issues_asked_about_at_once(services, monkeypatch):
    backfill()
    news = {
        "/iss/cci/rating/companies/ecbd_2.json": ratings("companies", ["НКР", 29, "2025-06-20", "B.ru"]),
        "/iss/cci/rating/securities/isin_RU000A0ZZZD9.json": ratings("securities", ["АКРА", 1, "2025-06-20", "B(RU)"]),
    }
    services.answer = lambda path, query: news.get(path) or exchange.answer(path, query)

    asked_on(monkeypatch, "2025-06-21", ["issuer_ratings", "issue_ratings"])

    assert ledger(Rating, "agency", "rating", valid_from="2025-06-20") == ["acra B(RU)", "nkr B.ru"]


def test_an_issuers_ratings_need_no_earlier_description():
    fetch(["securities", "issuer_ratings"], JUNE, JUNE, None).raise_failures()
    assert ledger(Rating, "entity__inn", "rating") == ["7700000023 AA.ru"]


def test_a_reply_without_dividends_is_a_failure_but_no_outage(services, monkeypatch):
    monkeypatch.setattr(fetcher, "MAX_REFUSALS", 4)
    Security.objects.bulk_create(Security(code=code, name=code, type="ordinary") for code in "ABCDE")
    services.answer = lambda path, query: description("A")

    summary = fetch(["dividends"], JUNE, JUNE, None)

    assert (len(services.asked), len(summary.failures), summary.given_up) == (4, 4, False)
    assert "does not say that there are none" in str(summary)
    assert "the rest were not made" in str(summary)

    services.answer = lambda path, query: iss(dividends=["secid registryclosedate value currencyid"])
    again = fetch(["dividends"], JUNE, JUNE, None).fetched
    assert [(each.subject, each.status) for each in again] == [(code, "empty") for code in "EABCD"]


def test_many_warnings_of_one_kind_do_not_bury_another(services):
    services.answer = lambda path, query: exchange.answer(path, query).replace(b"RREFKEYR", b"MOSPRIME")

    told = str(fetch(["securities", "descriptions"], JUNE, JUNE, None))

    assert told.count("only the latest issue size") == MAX_WARNINGS_TOLD
    assert told.count("only the latest listing level") == MAX_WARNINGS_TOLD
    assert "MOSPRIME" in told
