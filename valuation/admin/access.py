"""Keeps each user of the admin to the portfolios that they may see."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.utils import get_fields_from_path
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest

from valuation.models import Portfolio
from valuation.selectors.access import seen, seen_history


class SeenChoicesFilter(admin.RelatedFieldListFilter):
    """A list filter that offers only what the user's rows refer to.

    It looks for one such row, where Django's own reads them all.
    """

    def field_choices(self, field: Any, request: HttpRequest, model_admin: Any) -> Any:
        rows = model_admin.get_queryset(request).filter(**{self.field_path: OuterRef("pk")})
        ordering = self.field_admin_ordering(field, request, model_admin)
        return field.get_choices(include_blank=False, limit_choices_to=Q(Exists(rows)), ordering=ordering)


class PortfolioAdminMixin:
    """Limits a model's admin to the user's portfolios: lists, pages, search, history, filters and choices.

    Put it first among the bases, and say where the portfolio is: `portfolio_path = "nav__portfolio"`.
    A manager sees the records whose `date`, beside the portfolio, is in its own time. `date_path` names another.
    """

    portfolio_path = "portfolio"
    date_path: str | None = None
    model: Any

    def get_queryset(self, request: Any) -> QuerySet[Any]:
        records: QuerySet[Any] = super().get_queryset(request)  # type: ignore[misc]
        return seen(records, request.user, self.portfolio_path, self.date_path)

    def get_history(self, request: Any) -> QuerySet[Any]:
        return seen_history(self.model, request.user, self.portfolio_path, self.date_path)

    def get_list_filter(self, request: HttpRequest) -> list[Any]:
        filters = super().get_list_filter(request)  # type: ignore[misc]
        return [(each, SeenChoicesFilter) if self._is_relation(each) else each for each in filters]

    def formfield_for_foreignkey(self, db_field: Any, request: Any, **options: Any) -> Any:
        if db_field.related_model is Portfolio:
            options["queryset"] = Portfolio.objects.seen_by(request.user)
        return super().formfield_for_foreignkey(db_field, request, **options)  # type: ignore[misc]

    def _is_relation(self, list_filter: Any) -> bool:
        return isinstance(list_filter, str) and get_fields_from_path(self.model, list_filter)[-1].is_relation
