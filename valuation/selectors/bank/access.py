"""Keeps bank statements to those who see the whole fund. An account outlasts a manager's time with its portfolio."""

from typing import Any, TypeVar

from django.db.models import QuerySet

from core.models import User
from valuation.selectors.access import sees_every_portfolio

R = TypeVar("R", bound=QuerySet[Any])


def for_the_fund(records: R, user: User) -> R:
    return records if sees_every_portfolio(user) else records.none()
