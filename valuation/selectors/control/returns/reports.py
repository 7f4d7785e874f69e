"""The returns of portfolios and totals over a period. It saves nothing, and reads the NAVs that stand now."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.utils import timezone
from django.utils.translation import gettext as _

from core.engine.notes import Note
from core.models import User
from core.validation.errors import Refused
from core.validation.periods import check_period
from market.engine.calendar import days_between
from market.selectors.inputs import trading_calendar
from valuation.engine.control.returns.benchmarks import Comparison, Yardstick
from valuation.engine.control.returns.figures import Gain, Returns, gain_over, returns_over
from valuation.engine.control.returns.points import Step, by_month, combined, steps_of
from valuation.engine.nav.days import is_nav_day, nav_day_beside
from valuation.models import Nav, Portfolio
from valuation.selectors.access import seen
from valuation.selectors.control.returns.benchmarks import yardsticks_of
from valuation.selectors.control.returns.histories import History, histories_of
from valuation.selectors.control.statements import StatementInForce
from valuation.selectors.control.subjects import Subject, subject_among, subjects_on
from valuation.selectors.nav.calculation import check_nav_day

# A reader of a page or of the API waits while missing NAVs are struck, so they get about a quarter's worth.
MOST_STRUCK = 70


@dataclass(frozen=True)
class Report:
    """One subject's returns. `days` are the period's NAV dates, and `members` the histories within the subject."""

    subject: Subject
    days: Sequence[date]
    members: Mapping[Portfolio, History]
    yardstick: Yardstick

    @cached_property
    def statements(self) -> list[StatementInForce]:
        own = (each for history in self.members.values() for each in history.statements.values())
        return sorted(own, key=lambda each: (each.date, each.portfolio.code))

    @cached_property
    def incomplete(self) -> list[StatementInForce]:
        return [each for each in self.statements if each.value is None]

    @property
    def is_provisional(self) -> bool:
        return self.comparison.is_provisional or any(each.is_provisional for each in self.statements)

    @cached_property
    def stops(self) -> list[Note]:
        return [note for history in self.members.values() for note in history.stops.values()]

    @cached_property
    def steps(self) -> list[Step]:
        """The steps from the subject's first NAV in the period to its last. An incomplete NAV leaves none."""
        if self.incomplete or self.stops:
            return []
        return steps_of(combined([history.points for history in self.members.values()], self.days))

    @cached_property
    def comparison(self) -> Comparison:
        return self.yardstick.over(self.steps)

    @cached_property
    def returns(self) -> Returns | None:
        return returns_over(self.steps, self.yardstick.calendar, self.comparison.levels) if self.steps else None

    @cached_property
    def months(self) -> list[Gain]:
        return [gain_over(steps, self.yardstick.over(steps).levels) for steps in by_month(self.steps)]

    @property
    def notes(self) -> list[Note]:
        if self.returns:
            return [*self._changes(), *self.returns.notes, *self.comparison.notes]
        return self.stops if self.incomplete or self.stops else [Note.of("too_few_navs")]

    def _changes(self) -> Iterator[Note]:
        """Yield where the period is cut short, and each portfolio that joins or leaves within it."""
        first, last = self.steps[0].before.date, self.steps[-1].after.date
        if (first, last) != (self.days[0], self.days[-1]):
            yield Note.of("shorter_period", first=first, last=last)
        for portfolio, history in self.members.items():
            for step in self.steps:
                was, now = history.points.get(step.before.date), history.points.get(step.after.date)
                if now and not was and now.value:
                    yield Note.of("joined", portfolio=portfolio.code, date=now.date)
                elif was and not now and was.value:
                    yield Note.of("left", portfolio=portfolio.code, date=was.date)


class ReturnsPeriod:
    """A period from the end of one NAV date to the end of a later one, as a user may see it.

    No user means the command line, which sees every portfolio and works out all NAVs and indices that are missing.
    """

    def __init__(self, first: date, last: date, user: User | None, benchmark: str = "") -> None:
        check_period(first, last)
        if first == last:
            raise Refused(_("A period runs from the end of one NAV date to the end of a later one."))
        self._calendar = trading_calendar()
        for day in (first, last):
            check_nav_day(day, self._calendar)
        self.first, self.last, self.user, self.benchmark = first, last, user, benchmark
        self.days = [day for day in days_between(first, last) if is_nav_day(day, self._calendar)]
        self.subjects = {each.key: each for each in subjects_on(self.days, user)}

    def subject(self, key: str) -> Subject:
        return subject_among(self.subjects.values(), key, self.user)

    def report(self, key: str) -> Report:
        return self.reports([self.subject(key)])[0]

    def reports(self, subjects: Collection[Subject] | None = None) -> list[Report]:
        """Return the reports of some subjects, by default all, reading each NAV once."""
        subjects = self.subjects.values() if subjects is None else subjects
        yardsticks = yardsticks_of(subjects, self.days, self._calendar, self.benchmark, may_recalculate=not self.user)
        wanted = defaultdict(set)
        for subject in subjects:
            for portfolio, days in subject.members.items():
                wanted[portfolio].update(days)
        histories = histories_of(wanted, self.days, MOST_STRUCK if self.user else None)
        return [
            Report(
                subject,
                self.days,
                {portfolio: histories[portfolio].on(days) for portfolio, days in subject.members.items()},
                yardsticks[subject],
            )
            for subject in subjects
        ]


def usual_period(user: User) -> tuple[date, date]:
    """Return the year so far, up to the last stored NAV that the user may see, and from no earlier than the first."""
    calendar = trading_calendar()
    days = seen(Nav.objects.current(), user).order_by("date").values_list("date", flat=True)
    oldest, newest = days.first(), days.last()
    last = nav_day_beside(newest + date.resolution if newest else timezone.localdate(), -1, calendar)
    first = max(date(last.year - 1, 12, 31), nav_day_beside((oldest or last) - date.resolution, 1, calendar))
    return min(first, nav_day_beside(last, -1, calendar)), last
