"""Who may see a breach and how much of its past, and what its subject is called."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from django.utils.translation import gettext as _

from core.models import User
from market.models import Entity, Security
from valuation.engine.control.breaches import BreachDay
from valuation.engine.control.limit_terms import Per
from valuation.models import Breach, BreachComment, BreachVersion, Nav, Portfolio
from valuation.models.control.breaches import BreachQuerySet
from valuation.selectors.access import seen, sees_every_portfolio
from valuation.selectors.freshness import stale_navs

# A breach passes with its portfolio: it is seen by whoever manages that on the breach's last day.
SEEN_ON = "last_day"
COMMENT = "valuation.comment_breach"


@dataclass(frozen=True)
class BreachStory:
    """A breach's NAVs, versions and comments, oldest first. It is provisional while one of its NAVs may be restated."""

    days: list[BreachDay]
    versions: list[BreachVersion]
    comments: list[BreachComment]
    is_provisional: bool


def breaches_seen_by(user: User) -> BreachQuerySet:
    return seen(Breach.objects.for_lists(), user, date_path=SEEN_ON)


def cure_key(breach: Breach) -> str:
    """Return what the calendar knows a breach's day to cure by."""
    return f"breach-{breach.pk}"


def cure_title(breach: Breach) -> str:
    """Return a breach's title for the calendar. It has the limit's code, since a limit's name may state its bound."""
    subject = " · ".join(filter(None, (breach.portfolio.name, breach.code, breach.subject_name)))
    return _("Cure the breach: %(breach)s") % {"breach": subject}


def story_of(breach: Breach, user: User) -> BreachStory:
    """Return the past of a breach that a user may see. A manager learns nothing of the time of the one before it."""
    start = seen_from(breach.portfolio, breach.last_day, user)
    navs = Nav.objects.standing().filter(pk__in=[breach.ended_by_id, *(each.nav for each in breach.days)])
    since = {"created_at__date__gte": start}
    return BreachStory(
        [_dealing_from(start, each) for each in breach.days if each.date >= start],
        list(breach.versions.filter(**since)),
        list(breach.comments.filter(**since).select_related("author")),
        stale_navs(navs).exists() or navs.exclude(discrepancy=None).exists(),
    )


def seen_from(portfolio: Portfolio, day: date, user: User) -> date:
    """Return the first day whose operations a user may see, who may see those of this day."""
    return (None if sees_every_portfolio(user) else portfolio.terms_on(day).start) or date.min


def _dealing_from(start: date, day: BreachDay) -> BreachDay:
    cause = day.finding.cause
    cause = replace(cause, operations=tuple(each for each in cause.operations if each.date >= start))
    return replace(day, finding=replace(day.finding, cause=cause))


def subject_names(subjects: Iterable[tuple[Per, str]]) -> dict[tuple[Per, str], str]:
    """Return the names of limits' subjects. A group goes by that of its first member, and `all` has none."""
    subjects = set(subjects)
    codes = {code for _per, code in subjects}
    securities, parties = (
        dict(model._base_manager.filter(code__in=codes).values_list("code", "name")) for model in (Security, Entity)
    )
    return {
        (per, code): "" if per == Per.ALL else (securities if per == Per.SECURITY else parties).get(code, code)
        for per, code in subjects
    }
