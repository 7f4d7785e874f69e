from datetime import date, time

import pytest
from django.core.exceptions import ImproperlyConfigured

from config.schedule import CELERY_BEAT_SCHEDULE, times_of_day
from core.jobs import runner
from core.models import Job
from market import tasks
from market.importers.fetch import fetcher
from market.models import Fetched, Quote
from tests.market.feed_server import history, iss, serving, set_clock

pytestmark = pytest.mark.django_db

FRIDAY = date(2025, 6, 20)


def snapshot(bid):
    return iss(
        securities=["SECID BOARDID ISSUESIZE LISTLEVEL", ["YARD", "TQBR", 1000, 2]],
        marketdata=["SECID BOARDID BID OFFER SYSTIME", ["YARD", "TQBR", bid, 101, "2025-06-20 18:50:00"]],
    )


@pytest.fixture(autouse=True)
def services(settings, monkeypatch):
    settings.FETCH_HOURS, settings.SNAPSHOT_TIMES = [6, 23], [time(18, 40), time(18, 50)]
    with serving(settings, monkeypatch) as server:
        server.answer = lambda path, query: snapshot(99)
        yield server


@pytest.fixture
def tick(monkeypatch):
    def at(clock, task=tasks.take_snapshot):
        set_clock(monkeypatch, f"2025-06-20 {clock}")
        task()
        return Job.objects.count()

    return at


def test_a_setting_takes_hours_and_times():
    assert times_of_day("FETCH_HOURS", ["6", " 9:05", "18:40"]) == [6, time(9, 5), time(18, 40)]
    with pytest.raises(ImproperlyConfigured, match=r"FETCH_HOURS.*18\.40"):
        times_of_day("FETCH_HOURS", ["18.40"])


def test_a_regular_run_may_start_at_any_minute_and_takes_no_snapshot(settings, tick):
    settings.FETCH_HOURS = [6, time(6, 30)]

    assert [tick(clock, tasks.fetch_when_due) for clock in ("05:59", "06:00", "06:29", "06:30")] == [0, 1, 1, 2]
    assert "snapshots" not in Job.objects.get(key="fetch-2025-06-20-6").arguments["feeds"]

    settings.SNAPSHOT_TIMES, settings.FETCH_HOURS = [], [7]
    tick("07:00", tasks.fetch_when_due)
    assert "snapshots" in Job.objects.latest("pk").arguments["feeds"]


def test_a_snapshot_is_taken_once_at_each_of_its_times_with_no_worker(tick):
    assert [tick(clock) for clock in ("18:39", "18:40", "18:45", "18:55", "19:05")] == [0, 1, 1, 2, 2]
    assert set(Job.objects.values_list("status", flat=True)) == {"done"}
    assert (Quote.objects.get().last_bid, Fetched.objects.get().status) == (99, "loaded")


@pytest.mark.parametrize("off", [{"FETCH_HOURS": []}, {"FETCH_FEEDS": ["shares"]}, {"SNAPSHOT_TIMES": []}])
def test_no_snapshot_is_taken_unless_it_is_switched_on(settings, tick, off):
    for name, value in off.items():
        setattr(settings, name, value)
    assert tick("18:50") == 0


def test_a_snapshot_that_is_too_late_is_reported_and_not_taken(tick, services):
    tick("19:00")

    assert services.asked == []
    assert "was missed" in Fetched.objects.get(status="failed").message


def test_a_morning_snapshot_does_not_hide_that_the_closing_one_was_missed(tick):
    tick("11:00", lambda: fetcher.fetch(["snapshots"], FRIDAY, FRIDAY, None))
    tick("19:00")
    assert Fetched.objects.get().status == "failed"


def test_a_snapshot_with_no_bids_warns_in_its_job(tick, services):
    services.answer = lambda path, query: snapshot(None).replace(b"101", b"null")
    tick("18:50")
    assert "gives no bids or offers" in Job.objects.get().log


def test_a_long_fetch_makes_way_for_the_snapshot(services, monkeypatch):
    def slowly(path, query):
        set_clock(monkeypatch, "2025-06-20 18:50")
        return history(query["date"], {"YARD": 100}) if "history" in path else snapshot(99)

    services.answer = slowly
    set_clock(monkeypatch, "2025-06-20 18:00")

    runner.run(fetcher.start(["shares"], date(2025, 6, 2), date(2025, 6, 3), None).pk)

    assert ["history" in path for path, _query in services.asked] == [True, False, False, True]


def test_under_cron_nothing_runs_before_the_snapshot():
    assert next(iter(CELERY_BEAT_SCHEDULE.values()))["task"] == tasks.take_snapshot.name
