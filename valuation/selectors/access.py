"""Keeps each user to the portfolios that they may see. Anything else is answered as if it did not exist."""

from typing import Any, TypeVar

from django.db.models import Q, QuerySet

from core.models import User
from valuation.models import Nav, Portfolio, Sender, Valuation

R = TypeVar("R", bound=QuerySet[Any])

EVERY_PORTFOLIO = "valuation.view_every_portfolio"


def sees_every_portfolio(user: User) -> bool:
    return user.has_perm(EVERY_PORTFOLIO)


def only_seen(user: User, portfolio_path: str = "portfolio") -> Q:
    """Return the condition that a record's portfolio is one that the user may see."""
    if sees_every_portfolio(user):
        return Q()
    return Q(**{f"{portfolio_path}__in": Portfolio.objects.seen_by(user).values("pk")})


def only_seen_property(user: User, estate_path: str = "estate") -> Q:
    """Return the condition that hides real estate from users without the right to it.

    It has no market: to know of a property is to know what the fund holds.
    """
    return Q() if user.has_perm("valuation.view_estate") else Q(**{estate_path: None})


def seen(records: R, user: User, portfolio_path: str = "portfolio") -> R:
    """Keep the records of the portfolios that the user may see."""
    return records.filter(only_seen(user, portfolio_path))


def seen_history(model: Any, user: User, portfolio_path: str) -> QuerySet[Any]:
    """Return a model's history without records that were ever in another's portfolio.

    A change shows what was before it.
    """
    versions: QuerySet[Any] = model.history.all()
    own = only_seen(user, "id" if model is Portfolio else portfolio_path)
    return versions.exclude(id__in=versions.exclude(own).values("id")) if own else versions


def is_behind_a_line(valuation: Valuation, user: User) -> bool:
    """Say whether a statement that the user may see rests on this fair value."""
    links = seen(Nav.objects.filter(date=valuation.date), user).values_list("valuations", flat=True)
    return user.has_perm("valuation.view_nav") and any(valuation.pk in each.values() for each in links)


def senders_for(actor: User) -> list[Sender]:
    """Return the senders whose statements a user may upload."""
    return [sender for sender in Sender if actor.has_perm(f"valuation.send_as_{sender}")]
