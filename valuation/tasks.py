from datetime import date
from functools import partial

from celery import shared_task
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.jobs import job_type, report_progress
from core.models import Job
from valuation.access import EVERY_PORTFOLIO
from valuation.services import daily, group_check, lapses, nav_corrections, nav_schedule, reconciliations
from valuation.services.valuations import value_day


@shared_task(name="valuation.tasks.check_rating_groups")
def check_rating_groups() -> None:
    group_check.check_last_quarter(timezone.localdate())


@shared_task(name="valuation.tasks.warn_of_lapses")
def warn_of_lapses() -> None:
    lapses.warn(timezone.localdate())


@shared_task(name="valuation.tasks.warn_of_differences")
def warn_of_differences() -> None:
    reconciliations.warn_of_differences(timezone.localdate())


@shared_task(name="valuation.tasks.value_securities")
def value_securities() -> str:
    """Returns what it still waits for."""
    today = timezone.localdate()
    daily.value_when_due(today)
    return daily.backlog(today).waits_for()


@job_type(daily.VALUE, _("Valuing securities"), atomic=False, permission="valuation.view_valuation")
def value_days(job: Job, days: list[str]) -> str:
    def report(days_done: int, done: int, of: int) -> None:
        report_progress(job, days_done * of + done, len(days) * of)

    log = []
    for days_done, day in enumerate(map(date.fromisoformat, days)):
        valuations = value_day(day, job.actor, progress=partial(report, days_done))
        log.append(daily.summary(day, list(valuations.values())))
    return "\n".join(log)


@shared_task(name="valuation.tasks.strike_navs_when_due")
def strike_navs_when_due() -> str:
    """Returns what it still waits for."""
    return nav_schedule.strike_when_due(timezone.localdate()).waits_for()


@job_type(nav_schedule.SHARE_OUT, _("Sharing out the days for NAV"), atomic=False, permission=EVERY_PORTFOLIO)
def share_out_navs(job: Job, days: nav_schedule.Days) -> None:
    nav_schedule.share_out(job, days)


@job_type(nav_schedule.STRIKE, _("Striking NAV"), atomic=False, permission=EVERY_PORTFOLIO)
def strike_days(job: Job, days: nav_schedule.Days) -> None:
    nav_schedule.strike_days(job, days)


@shared_task(name="valuation.tasks.check_navs_when_due")
def check_navs_when_due() -> None:
    nav_corrections.check_when_due(timezone.localdate())


@job_type(nav_corrections.CHECK, _("Checking approved NAVs"), atomic=False, permission=EVERY_PORTFOLIO)
def check_navs(job: Job, since: str) -> None:
    nav_corrections.check(date.fromisoformat(since), job.actor, partial(report_progress, job))


@job_type(nav_corrections.RESTATE, _("Drafting NAV restatements"), permission=EVERY_PORTFOLIO)
def restate_navs(job: Job, navs: list[int], reason: str) -> None:
    assert job.actor is not None  # noqa: S101 - only a person starts it
    nav_corrections.restate(navs, job.actor, reason, partial(report_progress, job))
