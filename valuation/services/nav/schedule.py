"""Starts and runs the jobs that strike NAV: one for each day and batch of portfolios."""

import logging
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

from django.conf import settings
from django.utils.translation import gettext as _

from core.engine import documents
from core.jobs.runner import report_progress, start_job
from core.models import Job, User
from core.presentation import formatting
from core.security.permissions import require
from core.validation.errors import NotAllowed, Refused, is_outage
from valuation.models import Nav, Portfolio
from valuation.selectors.changes import state_of_facts
from valuation.selectors.nav.schedule import STRIKE, DaysByPortfolio, NavBacklog, backlog, by_day, work_between, work_on
from valuation.services.nav import navs

logger = logging.getLogger(__name__)

SHARE_OUT = "valuation.share_out_navs"

# The same as a job keeps it: the portfolios' ids, by ISO date.
Days = Mapping[str, list[int]]


@dataclass(frozen=True)
class StrikeOutcome:
    """The NAVs that were struck on a day, and why the others failed, by portfolio id."""

    struck: list[Nav]
    failures: dict[int, str]


def strike_when_due(today: date) -> NavBacklog:
    """Start striking what is due, unless there is no new day and the facts are unchanged."""
    behind = backlog(today, Portfolio.objects.all())
    if behind.due:
        start(behind.due, None, key=f"{SHARE_OUT}:{documents.digest(f'{today}{behind.due}{state_of_facts()}')}")
    return behind


def start_day(day: date, actor: User) -> Job:
    require(actor, navs.PREPARE)
    return start(work_on(day, Portfolio.objects.seen_by(actor)), actor)


def start_period(first: date, last: date, actor: User, portfolios: Collection[Portfolio] = ()) -> Job:
    """Start striking a period, by default for every portfolio.

    It is one job, so that its progress and its end are those of the whole period.
    """
    require(actor, navs.PREPARE)
    seen = Portfolio.objects.seen_by(actor)
    work = work_between(first, last, seen.filter(pk__in=[each.pk for each in portfolios]) if portfolios else seen)
    return start_job(STRIKE, actor, days=_as_text(work))


def start(work: DaysByPortfolio, actor: User | None, key: str | None = None) -> Job:
    return start_job(SHARE_OUT, actor, key=key, days=_as_text(work))


def _as_text(work: DaysByPortfolio) -> Days:
    return {day.isoformat(): due for day, due in by_day(work).items()}


def share_out(job: Job, days: Days) -> None:
    """Start a job for each day and batch of portfolios.

    An overdue payment in one portfolio bears on all, so each job has to read the whole fund. With no broker the jobs
    would only run one after another, so a day is one batch.
    """
    for day, due in sorted(days.items()):
        size = len(due) if settings.CELERY_TASK_ALWAYS_EAGER else max(settings.NAV_BATCH, 1)
        for first in range(0, len(due), size):
            key = f"{STRIKE}:{job.pk}:{day}:{first}"
            start_job(STRIKE, job.actor, key=key, days={day: due[first : first + size]})


def strike_days(job: Job, days: Days) -> None:
    """Strike a job's days, oldest first, and fail at the end if any portfolio failed.

    Those who read a job's log may have no right to a portfolio, so it has no names or figures.
    """
    failures = {}
    log: list[str] = []
    for done, (text, due) in enumerate(sorted(days.items())):
        if done:
            report_progress(job, done, len(days))
        day, portfolios = date.fromisoformat(text), list(Portfolio.objects.filter(pk__in=due).order_by("pk"))
        if failed := strike_each(day, job.actor, portfolios).failures:
            failures[text] = failed
            log += (f"{formatting.day(day)}: {why}" for why in dict.fromkeys(failed.values()))
    if failures:
        Job.objects.filter(pk=job.pk).update(result=failures)
        raise Refused("\n".join([*log, _("The fund overview for the date shows which portfolios were not struck.")]))


def strike_each(day: date, actor: User | None, portfolios: Sequence[Portfolio]) -> StrikeOutcome:
    """Strike portfolios together, or failing that by halves, so that one's failure stops no other."""
    failures: list[str] = []
    with noting_failure(day, failures):
        return StrikeOutcome(navs.strike_day(day, actor, portfolios), {})
    if len(portfolios) <= 1:
        return StrikeOutcome([], {each.pk: failures[0].removeprefix(f"{formatting.day(day)}: ") for each in portfolios})
    middle = len(portfolios) // 2
    first, rest = (strike_each(day, actor, half) for half in (portfolios[:middle], portfolios[middle:]))
    return StrikeOutcome(first.struck + rest.struck, first.failures | rest.failures)


@contextmanager
def noting_failure(day: date, failures: list[str]) -> Iterator[None]:
    """Add a day's error to `failures` instead of raising it, so that it stops no other day."""
    try:
        yield
    except NotAllowed:
        raise  # it would stop every other day too
    except Refused as refusal:
        failures.append(f"{formatting.day(day)}: {refusal}")
    except Exception as error:
        if is_outage(error):
            raise
        logger.exception("Striking NAV on %s failed", day)
        message = _("An unexpected error stopped the calculation.")
        failures.append(f"{formatting.day(day)}: {message}")
