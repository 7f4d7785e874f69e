"""Keeps each user to the portfolios that they may see, and a manager to its own time with them.

Anything else is answered as if it did not exist.
"""

from collections.abc import Collection
from typing import Any, TypeVar

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext as _

from core.models import User
from core.validation.errors import NotAllowed
from valuation.models import Employee, FormerTerms, Nav, Portfolio, Reconciliation, Sender, Valuation
from valuation.models.portfolios import EVERY_PORTFOLIO as EVERY_PORTFOLIO
from valuation.models.portfolios import Terms, in_own_time, own_periods

R = TypeVar("R", bound=QuerySet[Any])


def sees_every_portfolio(user: User) -> bool:
    return user.has_perm(EVERY_PORTFOLIO)


def only_seen(user: User, portfolio_path: str = "portfolio", date_path: str | None = None) -> Q:
    """Return the condition that a record is dated within the user's own time with its portfolio.

    The date is by default the `date` beside the portfolio. A portfolio itself, whose path is "pk", is seen by whoever
    manages it today.
    """
    if sees_every_portfolio(user):
        return Q()
    if portfolio_path in ("pk", "id"):
        return Q(pk__in=Portfolio.objects.seen_by(user).values("pk"))
    return in_own_time(user, portfolio_path, date_path or "__".join([*portfolio_path.split("__")[:-1], "date"]))


def seen_periods(portfolio: Portfolio, user: User) -> list[Terms]:
    """Return the periods of a portfolio's terms that the user may see, oldest first."""
    if sees_every_portfolio(user):
        return list(portfolio.periods())
    return [terms for each, terms in own_periods(user) if each == portfolio]


def seen_former_terms(ids: Collection[int], user: User) -> QuerySet[Any]:
    """Return the history of some portfolios' former terms. It names other managers, so a manager gets none."""
    versions: QuerySet[Any] = FormerTerms.history.filter(portfolio__in=ids).select_related("history_user")
    return versions if sees_every_portfolio(user) else versions.none()


def only_seen_property(user: User, estate_path: str = "estate") -> Q:
    """Return the condition that hides real estate from users without the right to it.

    It has no market: to know of a property is to know what the fund holds.
    """
    return Q() if user.has_perm("valuation.view_estate") else Q(**{estate_path: None})


def seen(records: R, user: User, portfolio_path: str = "portfolio", date_path: str | None = None) -> R:
    """Keep the records of the user's portfolios, and of its own time with them."""
    records = records.filter(only_seen(user, portfolio_path, date_path))
    if records.model is Reconciliation and not sees_every_portfolio(user):
        # A handover entered late does not hand over what the former manager has sent.
        return records.filter(Q(manager=None) | Q(manager__employees__user=user))
    return records


def seen_history(model: Any, user: User, portfolio_path: str, date_path: str | None = None) -> QuerySet[Any]:
    """Return a model's history without records that were ever in another's portfolio or time.

    A change shows what was before it.
    """
    versions: QuerySet[Any] = model.history.all()
    if sees_every_portfolio(user):
        return versions
    if model is Portfolio:
        return _own_versions(user)
    own = only_seen(user, portfolio_path, date_path)
    return versions.exclude(id__in=versions.exclude(own).values("id"))


def _own_versions(user: User) -> QuerySet[Any]:
    """Return the changes of portfolios that the user's company managed both before and after the change."""
    company, versions = Employee.objects.filter(user=user).values("manager"), Portfolio.history.all()
    before = versions.filter(id=OuterRef("id"), history_id__lt=OuterRef("history_id")).order_by("-history_id")
    own = versions.filter(id__in=Portfolio.objects.seen_by(user).values("pk"), manager__in=company)
    own = own.alias(manager_before=Subquery(before.values("manager")[:1]))
    return own.filter(Q(manager_before__in=company) | ~Exists(before))


def is_behind_a_line(valuation: Valuation, user: User) -> bool:
    """Say whether a statement that the user may see rests on this fair value."""
    links = seen(Nav.objects.filter(date=valuation.date), user).values_list("valuations", flat=True)
    return user.has_perm("valuation.view_nav") and any(valuation.pk in each.values() for each in links)


def sees_evidence(nav: Nav, user: User) -> bool:
    """Say whether a NAV's evidence keeps to the user's own time. It holds all of its month's operations."""
    if sees_every_portfolio(user):
        return True
    company, books = nav.portfolio.terms_on(nav.date).manager, nav.evidence.books
    others = [terms for terms in nav.portfolio.periods() if terms.manager != company]
    days = {each.date for each in books.operations if each.date > books.opening.date}
    return not any(terms.covers(day) for terms in others for day in days)


def require_evidence_reader(nav: Nav, user: User) -> None:
    if not sees_evidence(nav, user):
        raise NotAllowed(_("This evidence holds operations from before your company's time. Ask the fund for it."))


def senders_for(actor: User) -> list[Sender]:
    """Return the senders whose statements a user may upload."""
    return [sender for sender in Sender if actor.has_perm(f"valuation.send_as_{sender}")]
