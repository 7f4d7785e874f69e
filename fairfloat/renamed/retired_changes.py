"""The released way to tell how far back a change reaches, from the history. The project itself reads its journal."""

from datetime import date, datetime, timedelta
from typing import Any

from django.apps import apps
from django.db.models import Min, Q, QuerySet
from django.utils import timezone

from market.engine.enums import EventType
from market.models import CashFlow, Event, Relation, ReplacedValue, Security
from valuation.models import (
    Appraisal,
    ExpertInput,
    FormerTerms,
    Nav,
    OpeningBalance,
    Operation,
    PolicyVersion,
    Portfolio,
)
from valuation.selectors.ledgers.investees import OWNING
from valuation.selectors.nav.terms import under_other_terms

# A load that was still running when the last check began is stamped earlier than that check.
OVERLAP = timedelta(hours=1)
# The columns that say from when a record counts.
_DATES = ("date", "paid", "registered", "valid_from", "announced", "ex_date", "notice_date")


def earliest_changed(since: datetime) -> date | None:
    """Return the first date of anything that was entered, corrected, deleted or approved from this moment on."""
    dated: list[tuple[Any, list[str]]] = [(ReplacedValue.objects.filter(replaced_at__gte=since), ["date"])]
    dated += [
        (rows.effective().filter(_on_changed_terms(since)), ["date"])
        for rows in (Operation.objects, OpeningBalance.objects)
    ]
    dated.append((_failures_of_changed_banks(since), ["date"]))
    dated.append((FormerTerms.history.filter(history_date__gte=since), ["until"]))
    dated.append((under_other_terms(Nav.objects.standing().filter(portfolio__in=_changed_portfolios(since))), ["date"]))
    for judged in (ExpertInput, Appraisal):
        dated.append((judged.objects.filter(proposal__approved_on__gte=timezone.localdate(since)), ["date"]))
    for history in _histories():
        if columns := [field.name for field in history.model._meta.fields if field.name in _DATES]:
            # Every version counts: moving an operation to a later day changes the day that it left.
            dated.append((history.filter(id__in=history.filter(history_date__gte=since).values("id")), columns))
    days = (day for rows, columns in dated for day in rows.aggregate(*(Min(name) for name in columns)).values())
    return min(filter(None, days), default=None)


def _on_changed_terms(since: datetime) -> Q:
    """Return the condition that a dealing or a balance is in a security whose terms have changed.

    Terms carry no date, so they reach back to the first dealing. A coupon's announcement has a date of its own.
    """
    securities = Security.history.filter(history_date__gte=since, history_type="~").values("id")
    payments = CashFlow.history.filter(history_date__gte=since, announced=None).values("security")
    changed = Q(security__in=securities) | Q(security__in=payments)
    if PolicyVersion.objects.approved().exclude(fund="").exists():
        changed |= Q(security__issuer__in=_with_changed_owners(since))
    return changed


def _with_changed_owners(since: datetime) -> set[int]:
    """Return the companies whose owners have changed.

    A company that joins or leaves the fund's group takes along those that it owns.
    """
    owning = Relation.history.filter(kind__in=OWNING).values_list("object", flat=True)
    found = set(owning.filter(id__in=Relation.history.filter(history_date__gte=since).values("id")))
    while more := set(owning.filter(subject__in=found)) - found:
        found |= more
    return found


def _failures_of_changed_banks(since: datetime) -> QuerySet[Event]:
    """Return the failures of the banks of portfolios that have changed.

    A bank that is named for every date bears on NAV from the day that it fails. Its former banks count too.
    """
    changed = _changed_portfolios(since)
    latest, former = Portfolio.history.filter(id__in=changed), FormerTerms.history.filter(portfolio__in=changed)
    banks = Q(entity__in=latest.values("bank")) | Q(entity__in=former.values("bank"))
    return Event.objects.filter(banks, type__in=(EventType.LICENCE_REVOKED, EventType.LIQUIDATED))


def _changed_portfolios(since: datetime) -> QuerySet[Portfolio]:
    edited = Portfolio.history.filter(history_date__gte=since, history_type="~").values("id")
    redated = FormerTerms.history.filter(history_date__gte=since).values("portfolio")
    return Portfolio.objects.filter(Q(pk__in=edited) | Q(pk__in=redated))


def _histories() -> list[Any]:
    models = (model for app in ("market", "valuation") for model in apps.get_app_config(app).get_models())
    return [model.history.all() for model in models if hasattr(model, "history")]
