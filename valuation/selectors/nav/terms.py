"""How a portfolio's dated kind, manager and bank bear on its NAVs."""

from datetime import date
from typing import Any

from django.db.models import BigIntegerField, Case, CharField, Exists, F, Max, OuterRef, Q, QuerySet, Subquery, When
from django.db.models.functions import Coalesce
from django.utils import timezone

from valuation.models import FormerTerms, Nav, Portfolio, Reconciliation

TERM_NAMES = ("kind", "manager", "bank")


def first_open_day(portfolio: Portfolio) -> date | None:
    """Return the day from which a change that names no date holds.

    That is today, or the day after the last one approved or reconciled. While nothing rests on the latest terms,
    it is their own first day, which is None if they have held from the beginning.
    """
    *_earlier, latest = portfolio.periods()
    approved = Nav.objects.filter(portfolio=portfolio, proposal__approved_on__isnull=False)
    sources = (approved, Reconciliation.objects.filter(portfolio=portfolio))
    last: date | None = max(filter(None, (rows.aggregate(last=Max("date"))["last"] for rows in sources)), default=None)
    if last is None or not latest.covers(last):
        return latest.start
    return max(timezone.localdate(), last + date.resolution)


def under_other_terms(navs: QuerySet[Nav]) -> QuerySet[Nav]:
    """Keep the NAVs headed with another kind or manager than is on record for their dates."""
    former = FormerTerms.objects.filter(portfolio=OuterRef("portfolio"), until__gt=OuterRef("date")).order_by("until")

    def on_record(name: str, field: Any) -> Case:
        then = When(Exists(former), then=Subquery(former.values(name)[:1]))
        return Case(then, default=F(f"portfolio__{name}"), output_field=field)

    manager = _or_nobody(on_record("manager", BigIntegerField()))
    navs = navs.alias(kind_then=on_record("kind", CharField()), manager_then=manager)
    return navs.filter(~Q(kind=F("kind_then")) | ~Q(manager_then=_or_nobody(F("manager"))))


def changed_terms(nav: Nav) -> list[str]:
    """Return the names of the terms that are on record otherwise than a NAV gives them.

    A statement that names no bank is not contradicted by naming one.
    """
    terms, bank = nav.portfolio.terms_on(nav.date), nav.evidence.books.bank
    differ = {
        "kind": nav.kind != terms.kind,
        "manager": nav.manager_id != (terms.manager.pk if terms.manager else None),
        "bank": bool(bank) and bank != (terms.bank.code if terms.bank else ""),
    }
    return [name for name in TERM_NAMES if differ[name]]


def _or_nobody(manager: Case | F) -> Coalesce:
    return Coalesce(manager, 0, output_field=BigIntegerField())
