"""Whose figures a user may ask for: a portfolio's, a manager's, those of savings or reserves, or of all together."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from django.utils.translation import gettext as _

from core.db.reading import once_per_reading
from core.models import User
from core.validation.errors import Refused
from valuation.models import Portfolio
from valuation.models.portfolios import Terms, own_periods
from valuation.selectors.access import sees_every_portfolio


class Scope(StrEnum):
    KIND = "kind"
    MANAGER = "manager"
    PORTFOLIO = "portfolio"


WHOLE_FUND = f"{Scope.KIND}:all"


@dataclass(frozen=True)
class Subject:
    """A portfolio or a total, with the NAV dates on which each portfolio belongs to it.

    Its code is a portfolio's, a kind, or a manager's id. The fund's own portfolios go under the manager `fund`.
    """

    scope: Scope
    code: str
    name: str
    members: dict[Portfolio, list[date]] = field(default_factory=dict, compare=False)

    @property
    def key(self) -> str:
        return f"{self.scope}:{self.code}"


def subjects_on(days: Sequence[date], user: User | None) -> list[Subject]:
    """Return the totals and then the portfolios. A manager's user gets its own, in its own time; no user gets all."""
    is_limited = user is not None and not sees_every_portfolio(user)
    found: dict[str, Subject] = {}
    for portfolio, terms in _periods(user if is_limited else None):
        if covered := list(filter(terms.covers, days)):
            for subject in _subjects_of(portfolio, terms, is_limited):
                found.setdefault(subject.key, subject).members.setdefault(portfolio, []).extend(covered)
    return sorted(found.values(), key=_place)


def subject_among(subjects: Collection[Subject], key: str, user: User | None) -> Subject:
    """Return one of a user's subjects, or their whole. Another's is refused in the same words as an unknown one."""
    if (subject := _with_whole(subjects, user).get(key)) is None:
        raise Refused(_("There is no such portfolio or total in this period."))
    return subject


def subject_choices(user: User) -> list[tuple[str, str]]:
    """Return the key and name of each subject that a user may ask about, in one period or another."""
    own = _periods(None if sees_every_portfolio(user) else user)
    days = sorted({terms.start or date.min for _portfolio, terms in own})
    return [(key, subject.name) for key, subject in _with_whole(subjects_on(days, user), user).items()]


@once_per_reading
def _periods(manager: User | None) -> list[tuple[Portfolio, Terms]]:
    """Return the periods of every portfolio, or those in which a user's company manages one."""
    if manager:
        return list(own_periods(manager))
    return [(each, terms) for each in Portfolio.objects.with_terms() for terms in each.periods()]


def _with_whole(subjects: Collection[Subject], user: User | None) -> dict[str, Subject]:
    """Return the subjects by key, after the total of all their portfolios."""
    members = {one: days for each in subjects if each.scope == Scope.PORTFOLIO for one, days in each.members.items()}
    is_limited = user is not None and not sees_every_portfolio(user)
    name = _("All portfolios under your management") if is_limited else _("The whole fund")
    return {each.key: each for each in (Subject(Scope.KIND, "all", name, members), *subjects)}


def _subjects_of(portfolio: Portfolio, terms: Terms, is_limited: bool) -> Iterator[Subject]:
    kind = _("%(kind)s under your management") % {"kind": terms.pool.label} if is_limited else str(terms.pool.label)
    yield Subject(Scope.KIND, terms.kind, kind)
    if terms.manager:
        yield Subject(Scope.MANAGER, str(terms.manager.pk), terms.manager.name)
    else:
        yield Subject(Scope.MANAGER, "fund", _("The fund itself"))
    yield Subject(Scope.PORTFOLIO, portfolio.code, portfolio.name)


def _place(subject: Subject) -> tuple[int, str]:
    return list(Scope).index(subject.scope), subject.code if subject.scope == Scope.PORTFOLIO else subject.name
