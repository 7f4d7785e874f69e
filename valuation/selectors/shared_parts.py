"""Finds the shared parts of earlier documents, from which new ones are stored as differences."""

from collections.abc import Collection
from datetime import date, timedelta
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from core.db.lookups import among
from core.models.document_field import part_in
from market.models import Security
from valuation.models import LimitCheck, Nav, Portfolio, Valuation

RECENT = timedelta(days=45)  # it spans two month ends, and an older document has little in common with a new one


def parts_of_values(securities: Collection[int], day: date, fields: Collection[str]) -> dict[str, dict[int, str]]:
    """Return by field, and then by security, the parts of the documents of its last fair value, if it has one."""
    earlier = Valuation.objects.filter(security=OuterRef("pk"), date__range=(day - RECENT, day))
    last = Subquery(earlier.order_by("-date", "-number").values("pk")[:1])
    chosen = Security._base_manager.filter(pk__in=among(securities)).values(last=last)
    rows = Valuation.objects.filter(pk__in=chosen).values_list("security", *map(part_in, fields))
    return {field: {row[0]: row[place] for row in rows} for place, field in enumerate(fields, 1)}


def parts_of_navs(portfolios: Collection[int], day: date) -> dict[int, str | None]:
    """Return by portfolio the part of its last NAV's document."""
    earlier = Nav.objects.filter(portfolio=OuterRef("pk"), date__range=(day - RECENT, day))
    return _first(Portfolio._base_manager.filter(pk__in=portfolios), earlier.order_by("-date", "-pk"), "document")


def parts_of_checks(portfolios: Collection[int], day: date) -> dict[int, str | None]:
    """Return by portfolio the part of the evidence of its last check of limits."""
    earlier = LimitCheck.objects.filter(nav__portfolio=OuterRef("pk"), nav__date__range=(day - RECENT, day))
    owners = Portfolio._base_manager.filter(pk__in=portfolios)
    return _first(owners, earlier.order_by("-nav__date", "-pk"), "evidence__document")


def _first(owners: QuerySet[Any], earlier: QuerySet[Any], field: str) -> dict[int, str | None]:
    return dict(owners.order_by().values_list("pk", Subquery(earlier.values(part=part_in(field))[:1])))
