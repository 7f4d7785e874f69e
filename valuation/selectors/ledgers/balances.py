"""Portfolios' opening balances, as the engine reads them."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import fields, replace
from datetime import date
from typing import Any

from django.db.models import Exists, Min, OuterRef, QuerySet, Value
from django.db.models.functions import Coalesce

from valuation.engine.nav.balances import BalanceItem, StatedBalance
from valuation.engine.nav.enums import Measure
from valuation.models import OpeningBalance
from valuation.selectors.rules import interest_places

_CODED = ("security", "counterparty", "account", "estate")
_PATHS = {"id": "reference", **{name: Coalesce(f"{name}__code", Value("")) for name in _CODED}}
_COLUMNS: list[Any] = [_PATHS.get(each.name, each.name) for each in fields(StatedBalance)[:-1]]


def balances_through(day: date, among: QuerySet[OpeningBalance]) -> defaultdict[int, list[StatedBalance]]:
    """Return the balances of the portfolios that have moved in by a day, by portfolio id.

    A payment made after the day is not known yet.
    """
    rows = among.filter(date__lte=day, reversed_at=None).order_by("reference").values_list("portfolio", *_COLUMNS)
    found: defaultdict[int, list[StatedBalance]] = defaultdict(list)
    places = interest_places() if rows else None
    for portfolio_id, *row in rows:
        stated = StatedBalance(*row)
        balance = replace(
            stated, item=BalanceItem(stated.item), measure=Measure(stated.measure) if stated.measure else None
        )
        if balance.paid and balance.paid > day:
            balance = replace(balance, paid=None, returned=None)
        if places and balance.spec.is_loan and (in_force := places.latest(balance.opened or balance.date)):
            balance = replace(balance, interest_places=in_force.value)
        found[portfolio_id].append(balance)
    return found


def before_opening() -> Exists:
    """Return the condition that the outer row's `date` precedes its portfolio's opening balances."""
    return Exists(OpeningBalance.objects.effective().filter(portfolio=OuterRef("portfolio"), date__gt=OuterRef("date")))


def opening_dates(portfolio_ids: Iterable[int]) -> dict[int, date]:
    """Return the day of the opening balances of those portfolios that have any, by id."""
    own: Any = OpeningBalance.objects.effective().filter(portfolio__in=list(portfolio_ids))
    return dict(own.order_by().values_list("portfolio").annotate(Min("date")))
