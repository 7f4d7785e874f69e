"""Starts the scheduled fetches: the regular runs, and the snapshot that must be taken just before the close."""

from collections.abc import Iterable
from datetime import datetime, time, timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from core.jobs import runner
from core.models import Installation, Job
from market.importers.fetch import fetcher
from market.importers.fetch.job import LOOK_BACK
from market.models import CurveDay, Feed, Fetched
from market.selectors.inputs import trading_calendar

# A snapshot is worth nothing after the close, so one that is later than this is not taken.
SNAPSHOT_GRACE = timedelta(minutes=10)
NEAR_ENOUGH = timedelta(minutes=30)  # for an earlier snapshot to stand in for a missed one


def start_regular_run() -> None:
    """Start a fetch for the latest of `FETCH_HOURS` that has come today, unless it has been started."""
    now = timezone.localtime()
    # A snapshot at any other time gives no closing bids or offers, and would warn of that every day.
    feeds = [feed for feed in _feeds() if not (feed == Feed.SNAPSHOTS and settings.SNAPSHOT_TIMES)]
    if feeds and (due := _latest(settings.FETCH_HOURS, now)):
        key = f"fetch-{now.date()}-{due.hour}" + (f":{due:%M}" if due.minute else "")
        fetcher.start(feeds, now.date() - LOOK_BACK, now.date(), None, key=key)


def take_due_snapshot() -> None:
    """Take the snapshot for one of `SNAPSHOT_TIMES` in this process, since the queue may be long."""
    now = timezone.localtime()
    today, due = now.date(), _latest(settings.SNAPSHOT_TIMES, now)
    if not (due and settings.FETCH_HOURS and Feed.SNAPSHOTS in _feeds()):
        return
    if now - due < SNAPSHOT_GRACE:
        job = fetcher.start([Feed.SNAPSHOTS], today, today, None, key=f"snapshot-{today}-{due:%H:%M}")
        if Job.objects.filter(pk=job.pk, status=Job.Status.QUEUED).exists():
            runner.run(job.pk)
    elif trading_calendar().is_trading(today):
        _report_if_missed(due)


def _report_if_missed(due: datetime) -> None:
    item: dict[str, Any] = {"feed": Feed.SNAPSHOTS, "date": due.date(), "subject": ""}
    if not Fetched.objects.filter(**item, fetched_at__gte=due - NEAR_ENOUGH).exists():
        missed = _(
            "The snapshot was missed: nothing ran at its time. Without bids and offers there is no level 1 value."
        )
        Fetched.objects.update_or_create({"status": Fetched.Status.FAILED, "message": missed, "actor": None}, **item)


def _feeds() -> list[str]:
    unneeded = () if Installation.objects.current().offers(CurveDay) else [Feed.CURVE]
    return [feed for feed in settings.FETCH_FEEDS or Feed.values if feed not in unneeded]


def _latest(times: Iterable[int | time], now: datetime) -> datetime | None:
    """Return the latest of today's times that has come. A whole hour may be given as a number."""
    midnight = datetime.combine(now, time(), now.tzinfo)
    moments = (
        midnight + timedelta(hours=at) if isinstance(at, int) else datetime.combine(now, at, now.tzinfo) for at in times
    )
    return max((moment for moment in moments if moment <= now), default=None)
