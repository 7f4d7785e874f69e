from datetime import date, timedelta
from functools import partial

from celery import shared_task
from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.jobs import job_type, report_progress
from core.models import Job
from market.fetching import service
from market.models import Feed

LOOK_BACK = timedelta(days=14)  # longer than the New Year holidays


@job_type(service.JOB, _("fetching market data"), atomic=False, permission="market.view_quote")
def fetch(job: Job, feeds: list[str], first: str, last: str, again: bool) -> str:
    days = date.fromisoformat(first), date.fromisoformat(last)
    summary = service.fetch(feeds, *days, job.actor, again=again, progress=partial(report_progress, job))
    summary.raise_failures()
    return str(summary)


@shared_task(name="market.tasks.fetch_when_due")
def fetch_when_due() -> None:
    """Once for each of `FETCH_HOURS`, however often it is called."""
    now = timezone.localtime()
    if hours := [hour for hour in settings.FETCH_HOURS if hour <= now.hour]:
        today = now.date()
        feeds = settings.FETCH_FEEDS or Feed.values
        service.start(feeds, today - LOOK_BACK, today, None, key=f"fetch-{today}-{max(hours)}")
