"""Which days are due to be valued: each working day and month end, once its quotes are in."""

from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Min
from django.utils.translation import gettext as _

from core.presentation import formatting
from core.validation.errors import Refused
from core.validation.periods import check_not_future
from market.engine.calendar import ONE_DAY, Calendar, days_between
from market.models import Security
from market.selectors.inputs import days_quoted, trading_calendar
from valuation.models import ValuationRun
from valuation.models.rules import version_in_force
from valuation.selectors.rules import version_on

# So that valuing one old date by hand does not set off years of work.
CATCH_UP = timedelta(days=92)


@dataclass(frozen=True)
class ValuationBacklog:
    """The days that have yet to be valued.

    `due` days can be valued, oldest first, and `waiting` ones lack quotes. `latest` is the last that has them.
    """

    due: tuple[date, ...] = ()
    waiting: tuple[date, ...] = ()
    latest: date | None = None
    has_securities: bool = True

    def waits_for(self) -> str:
        """Return in words what keeps days from being valued, or nothing."""
        if not self.has_securities:
            return _no_securities()
        if not self.waiting:
            return ""
        said = _("Days that wait for the exchange's quotes: %(count)s, the first of them %(date)s.")
        return said % {"count": len(self.waiting), "date": formatting.day(self.waiting[0])}


def is_valuation_day(day: date, calendar: Calendar) -> bool:
    return calendar.is_working(day) or (day + ONE_DAY).day == 1


def backlog(today: date) -> ValuationBacklog:
    """Return the days through yesterday that have yet to be valued.

    With nothing stored, it begins at the last day that has quotes.
    """
    if not Security.objects.exists():
        return ValuationBacklog(has_securities=False)
    calendar = trading_calendar()
    days = [day for day in days_between(today - CATCH_UP, today - ONE_DAY) if is_valuation_day(day, calendar)]
    ready = quoted(days, calendar)
    runs = ValuationRun.objects.filter(whole=True)
    first = runs.aggregate(first=Min("date"))["first"] or max(ready or days[-1:])
    # A day is due again once other rules have been adopted for it.
    done = set(runs.filter(date__in=days, version=version_in_force()).values_list("date", flat=True))
    missing = [day for day in days if day >= first and day not in done]
    return ValuationBacklog(
        due=tuple(day for day in missing if day in ready),
        waiting=tuple(day for day in missing if day not in ready),
        latest=max(ready, default=None),
    )


def check_ready(day: date) -> None:
    """Refuse a day that could give only exceptions, since what is stored stays."""
    check_not_future(day)
    if not Security.objects.exists():
        raise Refused(_no_securities())
    calendar = trading_calendar()
    if not quoted([day], calendar):
        said = _("No quotes are loaded for the trading day %(date)s.")
        raise Refused(said % {"date": formatting.day(calendar.last_trading_day(day))})
    version_on(day)


def _no_securities() -> str:
    return _("There is nothing to value yet. Load the securities and their quotes first.")


def quoted(days: list[date], calendar: Calendar) -> list[date]:
    """Return those of the days whose last trading day has quotes."""
    trading = {day: calendar.last_trading_day(day) for day in days}
    loaded = days_quoted(set(trading.values()))
    return [day for day in days if trading[day] in loaded]
