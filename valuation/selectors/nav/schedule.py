"""Which portfolios' NAVs are due, or can be struck, on which days."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from django.db.models import Count, Exists, Min, OuterRef, Subquery
from django.db.models.functions import Least
from django.utils.translation import gettext as _

from approvals.models.enums import Status
from core.models import Job, User
from core.presentation import formatting
from core.validation.errors import Refused
from core.validation.periods import check_not_future, check_period
from market.engine.calendar import ONE_DAY, days_between
from market.selectors.inputs import trading_calendar
from valuation.engine.nav.days import is_nav_day
from valuation.models import Nav, OpeningBalance, Operation, Portfolio
from valuation.models.nav.operations import BEGINS_EARLY
from valuation.selectors.access import seen
from valuation.selectors.fair_value.schedule import CATCH_UP, ValuationBacklog, check_ready, quoted
from valuation.selectors.ledgers.balances import opening_dates
from valuation.selectors.nav.calculation import check_nav_day
from valuation.selectors.rules import version_on

STRIKE = "valuation.strike_days"


# The days to strike, oldest first, by portfolio id.
DaysByPortfolio = Mapping[int, Sequence[date]]


@dataclass(frozen=True)
class FirstOperations:
    """The days of a portfolio's opening balances or first operation, and of its first dealing in a security."""

    first: date
    first_dealing: date | None

    def needs_quotes(self, day: date) -> bool:
        return self.first_dealing is not None and self.first_dealing <= day


@dataclass(frozen=True)
class NavBacklog:
    """The days for which NAV is outstanding.

    `due` has the days never struck, and those with a draft. `waiting` days lack quotes.
    """

    due: DaysByPortfolio
    waiting: tuple[date, ...] = ()

    def waits_for(self) -> str:
        return ValuationBacklog(waiting=self.waiting).waits_for()


def first_operations(portfolios: Collection[Portfolio]) -> dict[int, FirstOperations]:
    """Return the first days of the portfolios that have opening balances or operations, by id."""
    own = Operation.objects.effective().filter(portfolio=OuterRef("pk"))
    dates = own.order_by("date").values("date")
    early = own.filter(BEGINS_EARLY).annotate(day=Least("paid", "registered")).order_by("day").values("day")
    firsts = Portfolio.objects.filter(pk__in=[each.pk for each in portfolios]).values_list(
        "pk", Least(Subquery(dates[:1]), Subquery(early[:1])), Subquery(dates.exclude(security=None)[:1])
    )
    found = {pk: FirstOperations(first, dealt) for pk, first, dealt in firsts if first}
    balances = OpeningBalance.objects.effective().filter(portfolio__in=portfolios).order_by().values_list("portfolio")
    for pk, opened, held in balances.annotate(Min("date"), Count("security")):
        found[pk] = FirstOperations(opened, opened if held else found[pk].first_dealing if pk in found else None)
    return found


def backlog(today: date, portfolios: Collection[Portfolio]) -> NavBacklog:
    """Return the NAVs outstanding through yesterday.

    With no NAV yet, it begins at the last day that has quotes. A rejected day is left alone.
    """
    calendar, since = trading_calendar(), today - CATCH_UP
    days = [day for day in days_between(since, today - ONE_DAY) if is_nav_day(day, calendar)]
    ready = quoted(days, calendar)
    first = Nav.objects.aggregate(first=Min("date"))["first"] or max(ready or days[-1:])
    own = Nav.objects.filter(portfolio__in=portfolios)
    struck = set(own.filter(date__gte=since).values_list("portfolio", "date"))
    due, waiting = set(own.editable().values_list("portfolio", "date")), set()
    moved_in = opening_dates(each.pk for each in portfolios)
    for pk, opening in first_operations(portfolios).items():
        if opened := moved_in.get(pk):  # a draft may be left from before the balances were dated later
            due -= {(own_pk, day) for own_pk, day in due if own_pk == pk and day < opened}
        for day in days:
            if day < max(first, opening.first) or (pk, day) in struck:
                continue
            if opening.needs_quotes(day) and day not in ready:
                waiting.add(day)
            else:
                due.add((pk, day))
    work = defaultdict(list)
    for pk, day in sorted(due):
        work[pk].append(day)
    return NavBacklog(dict(work), tuple(sorted(waiting)))


def rejected_days(user: User) -> list[date]:
    """Return the days whose NAV was rejected or closed, and can be struck again but has not been."""
    live = Nav.objects.current().filter(portfolio=OuterRef("portfolio"), date=OuterRef("date"))
    rejected = seen(Nav.objects.filter(~Exists(live), proposal__status=Status.REJECTED), user)
    if not (found := set(rejected.values_list("portfolio", "date"))):
        return []
    begun = first_operations(Portfolio.objects.filter(pk__in={pk for pk, _day in found}))
    days, calendar = {day for pk, day in found if pk in begun and begun[pk].first <= day}, trading_calendar()
    return sorted(day for day in days if is_nav_day(day, calendar))


def work_on(day: date, portfolios: Collection[Portfolio]) -> DaysByPortfolio:
    """Return the portfolios that can be struck on a day, or refuse if none can.

    A portfolio that holds no securities waits for no quotes.
    """
    check_not_future(day)
    check_nav_day(day, trading_calendar())
    version_on(day)
    begun = {pk: opening for pk, opening in first_operations(portfolios).items() if opening.first <= day}
    if not begun:
        raise Refused(_("No portfolio has operations by %(date)s. Load them first.") % {"date": formatting.day(day)})
    if all(opening.needs_quotes(day) for opening in begun.values()):
        check_ready(day)
    is_quoted = bool(quoted([day], trading_calendar()))
    return {pk: [day] for pk, opening in begun.items() if is_quoted or not opening.needs_quotes(day)}


def work_between(first: date, last: date, portfolios: Collection[Portfolio]) -> DaysByPortfolio:
    """Return each portfolio's NAV dates in a period. Refuse if a day lacks quotes: the gap would pass unnoticed."""
    check_period(first, last)
    _check_length(first, last)
    calendar = trading_calendar()
    days = [day for day in days_between(first, last) if is_nav_day(day, calendar)]
    if not days:
        raise Refused(_("NAV is struck for working days and a month's last day, and this period has neither."))
    begun = {pk: opening for pk, opening in first_operations(portfolios).items() if opening.first <= days[-1]}
    if not begun:
        said = _("None of these portfolios has operations by %(date)s. Load them first.")
        raise Refused(said % {"date": formatting.day(days[-1])})
    work = {pk: [day for day in days if day >= opening.first] for pk, opening in begun.items()}
    version_on(min(by_day(work)))
    unquoted = sorted(set(days).difference(quoted(days, calendar)))
    if waiting := tuple(day for day in unquoted if any(each.needs_quotes(day) for each in begun.values())):
        raise Refused(" ".join([NavBacklog(work, waiting).waits_for(), _("Load the quotes, or choose other dates.")]))
    return work


def _check_length(first: date, last: date) -> None:
    if last - first >= CATCH_UP:
        said = _("Strike at most a quarter at a time: from %(first)s, that is through %(last)s.")
        raise Refused(said % {"first": formatting.day(first), "last": formatting.day(first + CATCH_UP - ONE_DAY)})


def by_day(work: DaysByPortfolio) -> dict[date, list[int]]:
    """Return the portfolios' ids for each day, oldest first."""
    return {day: [pk for pk in sorted(work) if day in work[pk]] for day in sorted(set().union(*work.values()))}


def failures_of(job: Job, day: date) -> dict[int, str]:
    """Return why a job did not strike some portfolios on a day, by id.

    A job that failed with none on any day was stopped as a whole.
    """
    return {int(pk): failure for pk, failure in job.result.get(day.isoformat(), {}).items()}


def last_struck(user: User) -> date | None:
    """Return the latest date with a NAV that the user may see."""
    return seen(Nav.objects.current(), user).order_by("-date").values_list("date", flat=True).first()
