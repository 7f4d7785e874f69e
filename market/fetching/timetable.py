"""Fetching by the clock: the regular runs, and the snapshot that must be taken just before the close."""

from datetime import timedelta

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from core import jobs
from core.models import Job
from market.fetching import service, times
from market.inputs import trading_calendar
from market.models import Feed, Fetched

LOOK_BACK = timedelta(days=14)  # longer than the New Year holidays


def start_regular_run() -> None:
    """Start a fetch for the latest of `FETCH_HOURS` that has come today, unless it has been started."""
    now = timezone.localtime()
    # A snapshot at any other time would replace the closing bids and offers with the evening session's.
    feeds = [feed for feed in _feeds() if not (feed == Feed.SNAPSHOTS and settings.SNAPSHOT_TIMES)]
    if feeds and (due := times.latest(settings.FETCH_HOURS, now)):
        key = f"fetch-{now.date()}-{due.hour}" + (f":{due:%M}" if due.minute else "")
        service.start(feeds, now.date() - LOOK_BACK, now.date(), None, key=key)


def take_due_snapshot() -> None:
    """Take the snapshot for one of `SNAPSHOT_TIMES` in this process, since the queue may be long."""
    now = timezone.localtime()
    today, due = now.date(), times.latest(settings.SNAPSHOT_TIMES, now)
    if not (due and settings.FETCH_HOURS and Feed.SNAPSHOTS in _feeds()):
        return
    if now - due < times.SNAPSHOT_GRACE:
        job = service.start([Feed.SNAPSHOTS], today, today, None, key=f"snapshot-{today}-{due:%H:%M}")
        if Job.objects.filter(pk=job.pk, status=Job.Status.QUEUED).exists():
            jobs.run(job.pk)
    elif not Fetched.objects.filter(feed=Feed.SNAPSHOTS, date=today).exists() and trading_calendar().is_trading(today):
        missed = _(
            "The snapshot was missed: nothing ran at its time. Without bids and offers there is no level 1 value."
        )
        values = {"status": Fetched.Status.FAILED, "message": missed}
        Fetched.objects.get_or_create(values, feed=Feed.SNAPSHOTS, date=today, subject="")


def _feeds() -> list[str]:
    return list(settings.FETCH_FEEDS or Feed.values)
