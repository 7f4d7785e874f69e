"""The times of day that the settings give for fetching."""

from collections.abc import Iterable
from datetime import datetime, time, timedelta

from django.conf import settings

# A snapshot is worth nothing after the close, so one that is later than this is not taken.
SNAPSHOT_GRACE = timedelta(minutes=10)


def moments(times: Iterable[int | time], now: datetime) -> list[datetime]:
    """Return the times on the day of `now`, in order. A whole hour may be given as a number."""
    midnight = datetime.combine(now, time(), now.tzinfo)
    return sorted(
        midnight + timedelta(hours=at) if isinstance(at, int) else datetime.combine(now, at, now.tzinfo) for at in times
    )


def latest(times: Iterable[int | time], now: datetime) -> datetime | None:
    """Return the latest of today's times that has come."""
    return max((moment for moment in moments(times, now) if moment <= now), default=None)


def is_closing(now: datetime) -> bool:
    """Say whether it is time for the day's last snapshot."""
    return any(last <= now < last + SNAPSHOT_GRACE for last in moments(settings.SNAPSHOT_TIMES, now)[-1:])
