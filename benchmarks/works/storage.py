"""The room that a fund's days take, on the disk and in a backup, and what it takes to verify them.

Each day's securities are valued, and its NAVs struck, checked against limits, submitted and approved. All that the
database gains is counted: every table, with its indexes and free space.
"""

import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from django.db import connection

from approvals.selectors.chain_report import verify_database
from benchmarks import back_office
from benchmarks.measuring import Measurement, agree, peak_mb, seconds
from core.backup.service import back_up
from market.engine.calendar import Calendar
from market.models import Security
from valuation.models import Nav, Portfolio, Valuation
from valuation.services.fair_value.valuations import value_day

# The first NAVs seal years of operations, which is no cost of a day. They are too old for later documents to rest on,
# so the days that are measured pay for all their own shared parts.
FIRST_NAVS, START = date(2025, 7, 1), date(2025, 8, 18)
WORKING_DAYS, REAL_VALUES, REAL_LINES = 2470, 3300, 30 * 500  # ten years of a real fund, and what it has each day
RELEASED_VALUE, RELEASED_LINE = 3600, 450  # bytes


@dataclass(frozen=True)
class Size:
    """The fund's scale, and the last day that is measured."""

    scale: float
    last: date


FULL, TINY = Size(scale=0.2, last=date(2025, 9, 26)), Size(scale=0.02, last=date(2025, 8, 19))


def run(size: Size) -> Iterator[Measurement]:
    with back_office.server():
        back_office.prepare(size.scale, 1, FIRST_NAVS, size.last)
        yield from _measured(list(Calendar().trading_days(START, size.last)))


def _measured(days: Sequence[date]) -> Iterator[Measurement]:
    staff = back_office.Staff()
    value_day(FIRST_NAVS)
    staff.approve_navs(FIRST_NAVS)
    backup_before, verify_before = _backup_bytes(), seconds(_verify)
    # Not day by day: COPY reserves room ahead, which the NAVs would fill and the fair values be charged for.
    by_values, by_navs = _growth(value_day, days), _growth(staff.approve_navs, days)
    backup, verify = _backup_bytes() - backup_before, seconds(_verify) - verify_before

    values = Valuation.objects.filter(date__in=days).exclude(value=None).count()
    navs = Nav.objects.standing().filter(date__in=days)
    agree("Fair values", values, len(days) * Security.objects.count())
    agree("Approved NAVs", navs.count(), len(days) * Portfolio.objects.count())
    lines = sum(len(nav.evidence.result.lines) for nav in navs.iterator(1))
    a_value, a_line = by_values / values, by_navs / lines
    for work, count, each, released in (
        ("a fair value", values, a_value, RELEASED_VALUE),
        ("a line of an approved NAV", lines, a_line, RELEASED_LINE),
    ):
        title = f"Stored bytes for {work}: {count:,} over {len(days)} days"
        yield Measurement(title, f"{each:,.0f} B", f"first release, {released:,} B", each, "B", at_most=released / 3)

    disk = WORKING_DAYS * (REAL_VALUES * a_value + REAL_LINES * a_line)
    times = disk / (by_values + by_navs)
    for work, measured, unit, large, large_unit in (
        ("Disk", (by_values + by_navs) / 1e6, "MB", 1e3, "GB"),
        ("Backup", backup / 1e6, "MB", 1e3, "GB"),
        ("`verify --all` in one process", verify, "s", 3600, "h"),
    ):
        daily = f"{measured * times / WORKING_DAYS:,.1f} {unit} a day"
        title = f"{work}, extrapolated to ten years of {REAL_VALUES:,} fair values and {REAL_LINES:,} NAV lines a day"
        beside = f"measured: {measured:,.1f} {unit}"
        yield Measurement(title, daily, beside, measured * times / large, large_unit, peak_mb=peak_mb())


def _growth(work: Callable[[date], object], days: Sequence[date]) -> int:
    """Return the bytes that doing some work for each day adds."""
    before = after = _disk_bytes()
    for day in days:
        work(day)
        after = _disk_bytes()  # each day, for its vacuum
    return after - before


def _disk_bytes() -> int:
    """Return the size of all tables, after the vacuum that PostgreSQL would run by itself."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        cursor.execute("SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables")
        return int(cursor.fetchone()[0])


def _backup_bytes() -> int:
    with tempfile.TemporaryDirectory() as folder:
        back_up(path := Path(folder) / "backup.zip")
        return path.stat().st_size


def _verify() -> None:
    agree("Faults", [line.text for line in verify_database([], whole=True, processes=1) if line.is_problem], [])
