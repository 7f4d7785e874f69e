"""Which NAVs rest on a fact of the market, or on a judgement. The books themselves are locked by their seals."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from typing import Any

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Min, QuerySet

from approvals.selectors.reliance import Found, ends_within
from market import models as market
from market.engine.enums import RelationKind
from market.selectors.reach import Reach
from valuation.models import (
    Appraisal,
    Estate,
    ExpertInput,
    FormerTerms,
    Nav,
    OpeningBalance,
    Operation,
    PolicyVersion,
    Portfolio,
)

_READ = (
    *(market.Entity, market.Security, market.Event, market.CashFlow, market.CalendarDay, market.Rating),
    *(market.Quote, market.VendorPrice, market.IndexedFace, market.Indicator, market.CurveDay, market.FxRate),
    *(ExpertInput, Appraisal),
)
GROUP_TIES = (RelationKind.CONTROLS, RelationKind.INFLUENCES, RelationKind.OWNS)

Since = defaultdict[int | None, dict[int, date]]  # by security or party: the first day in each portfolio


def navs_resting_on(reaches: Collection[Reach]) -> Found:
    """Yield the days of approved NAVs from when a portfolio first dealt in the security, or with the party.

    No portfolio is named, since not everyone who keeps facts may see them all.
    """
    return ((reach, "", days) for reach, _portfolio, days in days_reached(reaches, Nav.objects.standing()))


def days_reached(reaches: Collection[Reach], navs: QuerySet[Nav]) -> Iterator[tuple[Reach, int, Sequence[date]]]:
    """Yield each fact with a portfolio's id, and the first and the last day of its NAVs that rest on it, if any do.

    The `parent` of an appraisal's reach is the property appraised.
    """
    read = [each for each in reaches if each.model in _READ]
    ties = [each for each in reaches if each.model is market.Relation and each.kind in GROUP_TIES]
    if ties and PolicyVersion.objects.exclude(fund="").exists():
        read += ties
    if not read:
        return
    later = navs.filter(date__gte=min(each.first for each in read))
    if not (days := dict(later.values_list("portfolio").annotate(days=ArrayAgg("date", order_by="date")))):
        return
    securities, parties = _dealings()
    estates = _first_entries(Estate) if any(each.model is Appraisal for each in read) else Since(dict)
    for reach in read:
        if reach.security or reach.entities:
            owners = [securities[reach.security], *(parties[pk] for pk in reach.entities)]
        else:
            owners = [estates[reach.parent] if reach.model is Appraisal else dict.fromkeys(days, date.min)]
        for since in owners:
            for portfolio, first in since.items():
                yield reach, portfolio, ends_within(days.get(portfolio, ()), max(first, reach.first), reach.last)


def _dealings() -> tuple[Since, Since]:
    securities, parties = _first_entries(market.Security), _first_entries(market.Entity)
    banks = [*Portfolio.objects.values_list("bank", "pk"), *FormerTerms.objects.values_list("bank", "portfolio")]
    for bank, portfolio in banks:
        parties[bank][portfolio] = date.min
    # One security may be valued by another: a receipt's shares, a successor, an analogue.
    for model, own in ((market.Event, "security"), (market.Security, "pk"), (ExpertInput, "security")):
        for name in set(_keys(model, market.Security)) - {own}:
            for held, other in model._default_manager.exclude(**{name: None}).values_list(own, name):
                _add(securities[other], securities[held])
    issued = market.Security.objects.filter(pk__in=[pk for pk in securities if pk])
    for pk, *debtors in issued.values_list("pk", "issuer", "guarantor"):
        for debtor in debtors:
            _add(parties[debtor], securities[pk])
    return securities, parties


def _first_entries(target: Any) -> Since:
    found = Since(dict)
    for table in (Operation, OpeningBalance):
        for name in _keys(table, target):
            firsts = table.objects.exclude(**{name: None}).values_list(name, "portfolio").annotate(Min("date"))
            for pk, portfolio, first in firsts.order_by():
                _add(found[pk], {portfolio: first})
    return found


def _keys(model: Any, target: Any) -> Iterator[str]:
    return (field.name for field in model._meta.fields if field.related_model is target)


def _add(since: dict[int, date], more: dict[int, date]) -> None:
    since.update({portfolio: min(first, since.get(portfolio, first)) for portfolio, first in more.items()})
