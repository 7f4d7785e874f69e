"""The background job and the scheduled tasks that fetch market data.

Each imports the fetcher as it runs, since its HTTP client would slow the start of every command.
"""

from contextlib import suppress
from datetime import date

from celery import shared_task
from django.utils.translation import gettext_lazy as _

from core.jobs.runner import define_job, register_jobs, report_progress
from core.models import Job
from core.validation.errors import Refused
from market.importers.fetch.job import JOB, LOOK_BACK  # noqa: F401 - the second is a released name
from market.models import Feed


@define_job(JOB, _("fetching market data"), atomic=False, permission="market.view_quote")
def fetch(job: Job, feeds: list[str], first: str, last: str, again: bool) -> str:
    """Fetch feeds for a period, taking any snapshot that falls due meanwhile."""
    from market.importers.fetch import fetcher, scheduler

    def between_items(done: int, steps: int) -> None:
        report_progress(job, done, steps)
        if feeds != [Feed.SNAPSHOTS]:  # this job may be holding the only worker
            with suppress(Refused):  # a wrong setting is for the snapshot's own task to report
                scheduler.take_due_snapshot()

    days = date.fromisoformat(first), date.fromisoformat(last)
    summary = fetcher.fetch(feeds, *days, job.actor, again=again, progress=between_items)
    summary.raise_failures()
    return str(summary)


@shared_task(name="market.tasks.fetch_when_due")
def fetch_when_due() -> None:
    """Start the regular fetch once for each of `FETCH_HOURS`, however often this is called."""
    from market.importers.fetch import scheduler

    scheduler.start_regular_run()


@shared_task(name="market.tasks.take_snapshot")
def take_snapshot() -> None:
    """Take a snapshot once for each of `SNAPSHOT_TIMES`, however often this is called."""
    from market.importers.fetch import scheduler

    scheduler.take_due_snapshot()


def register() -> None:
    """Register the job that fetches market data."""
    register_jobs(fetch)
