"""Keeps each user to the portfolios that they may see, in the admin and in the API.

Put a mixin first among the bases and say where the portfolio is: `portfolio_path = "nav__portfolio"`.
What a user may not see is answered as if it did not exist.
"""

from typing import Any, TypeVar

from django.contrib import admin
from django.contrib.admin.utils import get_fields_from_path
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest

from core.models import User
from valuation.models import Nav, Portfolio, Valuation

R = TypeVar("R", bound=QuerySet[Any])

EVERY_PORTFOLIO = "valuation.view_every_portfolio"


def sees_every_portfolio(user: User) -> bool:
    return user.has_perm(EVERY_PORTFOLIO)


def only_seen(user: User, portfolio_path: str = "portfolio") -> Q:
    if sees_every_portfolio(user):
        return Q()
    return Q(**{f"{portfolio_path}__in": Portfolio.objects.seen_by(user).values("pk")})


def only_seen_property(user: User, estate_path: str = "estate") -> Q:
    """Real estate has no market: to know of a property is to know what the fund holds."""
    return Q() if user.has_perm("valuation.view_estate") else Q(**{estate_path: None})


def seen(records: R, user: User, portfolio_path: str = "portfolio") -> R:
    return records.filter(only_seen(user, portfolio_path))


def seen_history(model: Any, user: User, portfolio_path: str) -> QuerySet[Any]:
    """Without records that were ever in another's portfolio: a change shows what was before it."""
    versions: QuerySet[Any] = model.history.all()
    own = only_seen(user, "id" if model is Portfolio else portfolio_path)
    return versions.exclude(id__in=versions.exclude(own).values("id")) if own else versions


def is_behind_a_line(valuation: Valuation, user: User) -> bool:
    """Whether a statement that the user may see rests on this fair value."""
    links = seen(Nav.objects.filter(date=valuation.date), user).values_list("valuations", flat=True)
    return user.has_perm("valuation.view_nav") and any(valuation.pk in each.values() for each in links)


class SeenChoicesFilter(admin.RelatedFieldListFilter):
    """Offers only what the user's rows refer to. It looks for one such row, where Django's own reads them all."""

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> Any:
        rows = model_admin.get_queryset(request).filter(**{self.field_path: OuterRef("pk")})
        ordering = self.field_admin_ordering(field, request, model_admin)
        return field.get_choices(include_blank=False, limit_choices_to=Q(Exists(rows)), ordering=ordering)


class PortfolioAdminMixin:
    """Covers the list, a record's pages, search, autocomplete, history, filters and a form's choice of portfolio."""

    portfolio_path = "portfolio"
    model: Any

    def get_queryset(self, request: Any) -> QuerySet[Any]:
        return seen(super().get_queryset(request), request.user, self.portfolio_path)  # type: ignore[misc]

    def get_history(self, request: Any) -> QuerySet[Any]:
        return seen_history(self.model, request.user, self.portfolio_path)

    def get_list_filter(self, request: HttpRequest) -> list[Any]:
        filters = super().get_list_filter(request)  # type: ignore[misc]
        return [(each, SeenChoicesFilter) if self._is_relation(each) else each for each in filters]

    def formfield_for_foreignkey(self, db_field: Any, request: Any, **options: Any) -> Any:
        if db_field.related_model is Portfolio:
            options["queryset"] = Portfolio.objects.seen_by(request.user)
        return super().formfield_for_foreignkey(db_field, request, **options)  # type: ignore[misc]

    def _is_relation(self, list_filter: Any) -> bool:
        return isinstance(list_filter, str) and get_fields_from_path(self.model, list_filter)[-1].is_relation


class PortfolioApiMixin:
    """Covers the list, a record's routes, history and filters."""

    portfolio_path = "portfolio"
    model: Any
    actor: Any

    def get_queryset(self) -> QuerySet[Any]:
        records: QuerySet[Any] = super().get_queryset()  # type: ignore[misc]
        if getattr(self, "swagger_fake_view", False):
            return records.none()
        return seen(records, self.actor, self.portfolio_path)

    def get_history(self) -> QuerySet[Any]:
        return seen_history(self.model, self.actor, self.portfolio_path)

    def filter_choices(self, choices: QuerySet[Any]) -> QuerySet[Any]:
        """So that filtering by another's portfolio is refused in the same words as by an unknown one."""
        return seen(choices, self.actor, "pk") if choices.model is Portfolio else choices
