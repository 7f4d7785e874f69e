import io
import threading
from datetime import date
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command

from core.admin import admin_url
from core.jobs import runner
from core.models import Job
from core.validation.errors import Refused
from market import tasks
from market.importers.fetch import http
from market.importers.fetch.fetcher import fetch
from market.models import CalendarDay, CashFlow, CurveDay, Event, Fetched, FxRate, Indicator, Quote, Security
from tests.admin import queries_of
from tests.api import Api
from tests.files import load_yard
from tests.market.feed_server import HANG_UP, envelope, history, iss, key_rate, rates, ruonia, serving, set_clock

pytestmark = pytest.mark.django_db

MONDAY, TUESDAY, TODAY = date(2025, 6, 2), date(2025, 6, 3), date(2025, 6, 20)
CLOSES = {"YARD": 101.5, "MILL": 20, "PORT": 3}
GOOD = history("2025-06-02", {"YARD": 101.5})


@pytest.fixture(autouse=True)
def services(settings, monkeypatch):
    set_clock(monkeypatch, "2025-06-20 20:00")
    with serving(settings, monkeypatch) as server:
        yield server


def trading(path, query):
    return history(query["date"], CLOSES, int(query["start"]))


def monday(feed="shares", **options):
    (record,) = fetch([feed], MONDAY, MONDAY, None, **options).fetched
    return record


def test_every_page_of_a_day_is_loaded(services):
    services.answer = trading

    call_command("fetch", "moex", "--to=2025-06-02", "--only=shares", stdout=io.StringIO())

    assert dict(Quote.objects.values_list("security__code", "close")) == CLOSES
    path = "/iss/history/engines/stock/markets/shares/securities.json"
    assert [(asked, query["start"]) for asked, query in services.asked] == [(path, "0"), (path, "2")]


def test_a_second_run_asks_only_for_what_failed_unless_told_otherwise(services):
    services.answer = lambda path, query: 404 if query["date"] == "2025-06-02" else trading(path, query)
    with pytest.raises(CommandError, match="status 404"):
        call_command("fetch", "moex", "--from=2025-06-02", "--to=2025-06-03", "--only=shares")
    assert Quote.objects.count() == 3

    services.answer = trading

    assert [record.date for record in fetch(["shares"], MONDAY, TUESDAY, None).fetched] == [MONDAY]
    assert fetch(["shares"], MONDAY, TUESDAY, None).skipped == 2
    assert monday(again=True).added == 0


@pytest.mark.parametrize(
    ("day", "closes", "status", "final"),
    [
        (TODAY, {"YARD": 1}, "loaded", False),
        (date(2025, 6, 19), {"YARD": 1}, "loaded", True),
        (date(2025, 6, 17), {}, "empty", False),
        (date(2025, 6, 16), {}, "empty", True),
    ],
)
def test_a_day_is_final_once_it_cannot_change(services, day, closes, status, final):
    services.answer_in_turn(history(str(day), closes))

    (record,) = fetch(["shares"], day, day, None).fetched

    assert (record.status, record.final) == (status, final)


@pytest.mark.parametrize(
    ("feed", "answers", "why"),
    [
        ("shares", [b"<html><body>Back soon</body></html>"] * 3, "error page"),
        ("shares", [b"{}", b"[]", GOOD[:-5]], "error page"),
        ("shares", [503] * 3, "status 503"),
        ("shares", [302], "status 302"),
        ("shares", [history("2025-05-30", {"YARD": 1})], "another date"),
        ("shares", [history("2025-06-02", CLOSES), history("2025-06-02", {}, 2, total=3)], "promised: 3; received: 2"),
        ("shares", [history("2025-06-02", {"YARD": "dear"})], "dear"),
        ("rates", [b"<ValCurs>Error in parameters</ValCurs>"], "Error in parameters"),
        ("rates", [b"<html/>"] * 3, "error page"),
    ],
)
def test_an_error_is_not_taken_for_an_empty_day(services, feed, answers, why):
    services.answer_in_turn(*answers)

    record = monday(feed)

    assert (record.status, record.final, len(services.asked)) == ("failed", False, len(answers))
    assert why in record.message
    assert not Quote.objects.exists()


def test_a_passing_failure_is_tried_again(services):
    services.answer_in_turn(HANG_UP, 429, GOOD)
    assert monday().status == "loaded"


def test_a_silent_service_times_out(services, monkeypatch):
    monkeypatch.setattr(http, "SILENCE_SECONDS", 0.05)
    released = threading.Event()
    services.answer = lambda path, query: released.wait() and HANG_UP
    try:
        assert "in time" in monday().message
    finally:
        released.set()


def test_a_reply_is_capped(services, monkeypatch):
    monkeypatch.setattr(http, "MAX_REPLY_BYTES", 100)
    services.answer_in_turn(GOOD)
    assert "reply is over" in monday().message


def test_an_outage_of_the_exchange_stops_it_and_not_the_bank(services):
    services.answer = lambda path, query: 503 if "iss" in path else rates("31.05.2025", "78,6171")

    summary = fetch(["shares", "rates"], MONDAY, date(2025, 6, 6), None)

    assert (len(summary.failures), summary.given_up) == (3, True)
    assert services.asked[-1] == ("/scripts/XML_daily.asp", {"date_req": "06/06/2025"})
    assert list(FxRate.objects.values_list("date", "rate")) == [(date(2025, 5, 31), Decimal("78.6171"))]


def test_the_other_feeds_reach_their_tables(services):
    load_yard()
    Security.objects.create(code="BOND1", name="Bond", type="corporate_bond", face=1000)
    listed = "secid shortname name isin is_traded emitent_id emitent_title emitent_inn type group primary_boardid"
    mill = ["MILL", "Mill", "Mill", None, 1, 7, "ПАО «Мельница»", None, "common_share", "stock_shares", "TQBR"]
    replies = {
        "securities": iss(securities=[listed, mill]),
        "history/engines/stock/markets/index/securities": iss(
            history=["BOARDID SECID TRADEDATE CLOSE YIELD", ["SNDX", "WIDE", "2025-06-02", 2800.5, None]]
        ),
        "engines/stock/zcyc": iss(
            params=[
                "tradedate tradetime B1 B2 B3 T1 G1 G2 G3 G4 G5 G6 G7 G8 G9",
                ["2025-06-02", "18:40:00", 1400, 300, 200, 1.5, *[0] * 9],
            ]
        ),
        "statistics/engines/stock/splits": iss(splits=["tradedate secid before after", ["2025-04-01", "YARD", 1, 10]]),
        "securities/BOND1/bondization": iss(
            coupons=[
                "secid isin name coupondate startdate initialfacevalue facevalue faceunit value valueprc",
                ["BOND1", None, "Bond", "2026-01-01", "2025-01-01", 1000, 1000, "RUB", 100, 10],
            ],
            amortizations=[
                "secid isin name amortdate initialfacevalue facevalue faceunit value valueprc data_source",
                ["BOND1", None, "Bond", "2026-01-01", 1000, 1000, "RUB", 1000, 100, "maturity"],
            ],
        ),
    }
    services.answer = lambda path, query: replies[path.removeprefix("/iss/").removesuffix(".json")]

    fetch(["securities", "indices", "curve", "splits", "schedules"], MONDAY, MONDAY, None).raise_failures()

    assert Security.objects.get(code="MILL").type == "ordinary"
    assert Indicator.objects.get().value == Decimal("2800.5")
    assert (CurveDay.objects.get().b1, Event.objects.get().value, CashFlow.objects.get().coupon) == (1400, 10, 100)


def test_a_snapshot_is_loaded_and_never_final(services):
    load_yard()
    shares = iss(
        securities=["SECID BOARDID SHORTNAME ISSUESIZE LISTLEVEL CURRENCYID", ["YARD", "TQBR", "Yard", 1000, 2, "SUR"]],
        marketdata=["SECID BOARDID LASTBID LASTOFFER SYSTIME", ["YARD", "TQBR", 99, 101, "2025-06-20 23:55:00"]],
    )
    services.answer_in_turn(shares, iss(securities=["SECID BOARDID"]))

    record = monday("snapshots")

    assert (record.status, record.date, record.final) == ("loaded", TODAY, False)
    assert Quote.objects.get().last_bid == 99


@pytest.mark.parametrize(("first", "last"), [(TUESDAY, MONDAY), (MONDAY, date(2025, 6, 21))])
def test_an_impossible_range_is_refused(first, last):
    with pytest.raises(Refused):
        fetch(["shares"], first, last, None)


def test_the_schedule_is_off_until_set_and_then_runs_once_for_each_hour(settings):
    for hours, started in (([], 0), ([23], 0), ([6, 23], 1), ([6, 23], 1), ([6, 19], 2)):
        settings.FETCH_HOURS = hours
        tasks.fetch_when_due()
        assert Job.objects.count() == started


def test_an_analyst_fetches_as_a_job_that_keeps_the_days_it_finished(services, client, analyst, auditor):
    services.answer_in_turn(GOOD, 404)
    form = {"first": MONDAY, "last": TUESDAY, "feeds": ["shares"]}
    client.force_login(auditor)
    assert client.post(admin_url(Fetched, "start"), form).status_code == 403
    client.force_login(analyst)

    url = client.post(admin_url(Fetched, "start"), form).url
    runner.run(Job.objects.get().pk)

    assert "Loaded: 1; empty: 0; failed: 1" in client.get(url).text
    assert Quote.objects.get().load.author == analyst
    queries = queries_of(client, admin_url(Fetched))
    Fetched.objects.create(feed="curve", date=MONDAY, status="empty", actor=auditor)
    assert queries_of(client, admin_url(Fetched)) == queries


def test_the_banks_series_come_by_whole_months(services):
    def bank(path, query):
        reply = key_rate if query["action"] == '"http://web.cbr.ru/KeyRate"' else ruonia
        return reply({query["ToDate"][:10]: "20.5"})

    services.answer = bank
    summary = fetch(["key_rate", "ruonia"], date(2025, 4, 20), MONDAY, None)

    period = {"fromDate": "2025-06-01T00:00:00", "ToDate": "2025-06-20T00:00:00"}
    assert services.asked[-1] == (
        "/DailyInfoWebServ/DailyInfo.asmx",
        {"action": '"http://web.cbr.ru/RuoniaXML"'} | period,
    )
    assert [record.final for record in summary.fetched] == [True, False, False] * 2
    assert Indicator.objects.filter(code="KEY_RATE").count() == Indicator.objects.filter(code="RUONIA").count() == 3


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        (envelope("<soap:Fault><faultstring>Bad date</faultstring></soap:Fault>"), "Bad date"),
        (ruonia({"2025-06-02": "20"}), "error page"),
        (key_rate({"2025-05-30": "20"}), "another date"),
    ],
)
def test_the_banks_error_is_not_taken_for_an_empty_month(services, answer, why):
    services.answer = lambda path, query: answer
    record = monday("key_rate")
    assert record.status == "failed"
    assert why in record.message


def test_the_calendar_is_fetched_only_for_those_who_may_change_it(services, analyst):
    closed = iss(calendar=["engine date is_work_day trade_session_date reason", ["stock", "2025-06-13", 0, None, "H"]])
    services.answer = lambda path, query: closed

    assert "your role may not" in str(fetch(["calendar"], MONDAY, MONDAY, analyst))
    assert services.asked == []

    assert monday("calendar").status == "loaded"
    assert CalendarDay.objects.get(date="2025-06-13").trading is False


def test_a_loaders_warning_shows_wherever_the_fetch_is_reported(services, client, analyst, auditor):
    reply = iss(history=["BOARDID TRADEDATE SECID CLOSE MARKETPRICE2", ["TQBR", "2025-06-02", "YARD", 5, 5]])
    services.answer = lambda path, query: reply
    warning, body = "no closing price is loaded", {"feeds": ["shares"], "last": "2025-06-02", "again": True}
    call_command("fetch", "moex", "--to=2025-06-02", "--only=shares", stdout=(printed := io.StringIO()))
    Api(auditor).post("fetches", 403, **body)

    job = Api(analyst).post("fetches", 202, **body)
    runner.run(job["id"])

    (record,) = Api(auditor).all("fetches", feed="shares")
    assert (record["status"], record["has_warnings"], record["actor"]) == ("loaded", True, analyst.username)
    client.force_login(auditor)
    page = client.get(admin_url(Fetched), {"warnings": "yes"}).text
    for report in (printed.getvalue(), Api(analyst).get(f"jobs/{job['id']}")["log"], record["message"], page):
        assert warning in report


def test_the_api_fetches_everything_of_today_by_default_and_refuses_nonsense(analyst):
    api = Api(analyst)
    api.post("fetches", 400, feeds=["gossip"])
    api.post("fetches", 409, first="2025-06-21")

    arguments = Job.objects.get(pk=api.post("fetches", 202)["id"]).arguments

    assert (arguments["first"], arguments["last"]) == ("2025-06-20", "2025-06-20")
    assert {"shares", "key_rate"} < set(arguments["feeds"])
