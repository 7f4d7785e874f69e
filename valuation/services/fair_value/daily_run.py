"""Starts the jobs that value a day's securities."""

from datetime import date

from django.utils.translation import gettext as _

from core.jobs.runner import start_job
from core.models import Job, User
from core.presentation import formatting
from core.security.permissions import require
from valuation.models import Valuation
from valuation.selectors.changes import state_of_facts
from valuation.selectors.fair_value.schedule import backlog, check_ready

PREPARE = "valuation.prepare_valuation"
VALUE = "valuation.value_days"


def value_when_due(today: date) -> Job | None:
    """Value the days that are due. The latest is valued again whenever the facts have changed."""
    behind = backlog(today)
    if behind.latest is None:
        return None
    days = [day.isoformat() for day in sorted({*behind.due, behind.latest})]
    return start_job(VALUE, None, key=f"{VALUE}:{behind.latest}:{state_of_facts()}", days=days)


def start_day(day: date, actor: User) -> Job:
    """Start the job that values one day, at a user's request."""
    require(actor, PREPARE)
    check_ready(day)
    return start_job(VALUE, actor, days=[day.isoformat()])


def summary(day: date, valuations: list[Valuation]) -> str:
    """Return in words how many of a day's securities have a value."""
    unvalued = sum(each.value is None for each in valuations)
    said = _("%(date)s: securities with a value: %(valued)s; without: %(unvalued)s.")
    return said % {"date": formatting.day(day), "valued": len(valuations) - unvalued, "unvalued": unvalued}
