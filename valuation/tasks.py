"""The app's scheduled tasks and background jobs."""

from datetime import date
from functools import partial

from celery import shared_task
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.engine.collector import collector_paused
from core.jobs.runner import define_job, paced_progress, register_jobs, report_progress
from core.jobs.schedule import if_done_here
from core.models import Job
from valuation.selectors.access import EVERY_PORTFOLIO
from valuation.selectors.fair_value.schedule import backlog
from valuation.selectors.nav.schedule import STRIKE
from valuation.services.control import breaches, limit_checks
from valuation.services.fair_value import daily_run, expiry_alerts, group_check
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav import corrections, schedule
from valuation.services.reconciliation import reconciliations


@shared_task(name="valuation.tasks.check_rating_groups")
@if_done_here
def check_rating_groups() -> None:
    group_check.check_last_quarter(timezone.localdate())


@shared_task(name="valuation.tasks.warn_of_lapses")
@if_done_here
def warn_of_lapses() -> None:
    expiry_alerts.warn(timezone.localdate())


@shared_task(name="valuation.tasks.warn_of_differences")
@if_done_here
def warn_of_differences() -> None:
    reconciliations.warn_of_differences(timezone.localdate())


@shared_task(name="valuation.tasks.value_securities")
@if_done_here
def value_securities() -> str:
    """Value the days that are due, and return what the others still wait for."""
    today = timezone.localdate()
    daily_run.value_when_due(today)
    return backlog(today).waits_for()


@define_job(daily_run.VALUE, _("Valuing securities"), atomic=False, permission="valuation.view_valuation")
def value_days(job: Job, days: list[str]) -> str:
    progress = paced_progress(job)

    def report(days_done: int, done: int, of: int) -> None:
        progress(days_done * of + done, len(days) * of)

    log = []
    for days_done, day in enumerate(map(date.fromisoformat, days)):
        with collector_paused():  # until the day's values are dropped, so that none of them is ever searched
            valued = value_day(day, job.actor, progress=partial(report, days_done))
            log.append(daily_run.summary(day, list(valued.values())))
            del valued
    return "\n".join(log)


@shared_task(name="valuation.tasks.strike_navs_when_due")
@if_done_here
def strike_navs_when_due() -> str:
    """Strike the NAVs that are due, and return what the others still wait for."""
    return schedule.strike_when_due(timezone.localdate()).waits_for()


@define_job(schedule.SHARE_OUT, _("Queuing the days for NAV"), atomic=False, permission=EVERY_PORTFOLIO)
def share_out_navs(job: Job, days: schedule.Days) -> None:
    schedule.share_out(job, days)


@define_job(STRIKE, _("Striking NAV"), atomic=False, permission=EVERY_PORTFOLIO)
def strike_days(job: Job, days: schedule.Days) -> None:
    schedule.strike_days(job, days)


@shared_task(name="valuation.tasks.check_navs_when_due")
@if_done_here
def check_navs_when_due() -> None:
    corrections.check_when_due(timezone.localdate())


@define_job(corrections.CHECK, _("Checking approved NAVs"), atomic=False, permission=EVERY_PORTFOLIO)
def check_navs(job: Job, since: str) -> None:
    corrections.check(date.fromisoformat(since), job.actor, partial(report_progress, job))


@define_job(corrections.RESTATE, _("Drafting NAV restatements"), permission=EVERY_PORTFOLIO)
def restate_navs(job: Job, navs: list[int], reason: str) -> None:
    assert job.actor is not None  # noqa: S101 - only a person starts it
    corrections.restate(navs, job.actor, reason, partial(report_progress, job))


@shared_task(name="valuation.tasks.check_limits_again")
@if_done_here
def check_limits_again() -> None:
    limit_checks.check_again()
    breaches.follow_all()


def register() -> None:
    """Register the app's types of job."""
    register_jobs(value_days, share_out_navs, strike_days, check_navs, restate_navs)
