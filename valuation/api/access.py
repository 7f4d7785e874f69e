"""Keeps each user of the API to the portfolios that they may see."""

from typing import Any

from django.db.models import QuerySet

from valuation.models import Portfolio
from valuation.selectors.access import seen, seen_history


class PortfolioApiMixin:
    """Covers the list, a record's routes, history and filters."""

    portfolio_path = "portfolio"
    date_path: str | None = None  # by default, the `date` beside the portfolio
    model: Any
    actor: Any

    def get_queryset(self) -> QuerySet[Any]:
        records: QuerySet[Any] = super().get_queryset()  # type: ignore[misc]
        if getattr(self, "swagger_fake_view", False):
            return records.none()
        return seen(records, self.actor, self.portfolio_path, self.date_path)

    def get_history(self) -> QuerySet[Any]:
        return seen_history(self.model, self.actor, self.portfolio_path, self.date_path)

    def filter_choices(self, choices: QuerySet[Any]) -> QuerySet[Any]:
        """Limit a filter's choices, so that another's portfolio is refused in the same words as an unknown one."""
        return choices & Portfolio.objects.ever_seen_by(self.actor) if choices.model is Portfolio else choices
