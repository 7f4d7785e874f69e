"""Dates the changes of manager, kind and bank that portfolios' histories hold, and heads the stored statements."""

from datetime import date
from itertools import pairwise
from typing import Any

from django.db import migrations
from django.db.models import Max, OuterRef, Subquery, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

REASON = "Taken from the portfolio's history"
GUARDED = ("valuation_nav", "valuation_reconciliation")


def date_former_terms(apps: Any, portfolio: Any) -> None:
    """Store the terms that an edit replaced, through the last day that was approved or reconciled under them.

    An edit that nothing rested on corrected a slip. So did naming a bank, or clearing it.
    """
    navs = apps.get_model("valuation", "Nav").objects.filter(portfolio=portfolio)
    approved = navs.filter(proposal__approved_on__isnull=False)
    uploads = apps.get_model("valuation", "Reconciliation").objects.filter(portfolio=portfolio)
    managers = set(apps.get_model("valuation", "Manager").objects.values_list("pk", flat=True))
    entities = apps.get_model("market", "Entity").objects
    versions = list(apps.get_model("valuation", "HistoricalPortfolio").objects.filter(id=portfolio.pk))
    versions.sort(key=lambda version: (version.history_date, version.history_id))

    periods: list[tuple[date, Any]] = []
    for version, edit in pairwise(versions):
        ends = (
            approved.filter(proposal__submission__created_at__lt=edit.history_date).aggregate(last=Max("date")),
            uploads.filter(created_at__lt=edit.history_date).aggregate(last=Max("date")),
        )
        last = max(filter(None, (each["last"] for each in ends)), default=None)
        if last and (not periods or last >= periods[-1][0]) and version.manager_id in {None, *managers}:
            periods.append((last + date.resolution, version))

    later = {"kind": portfolio.kind, "manager_id": portfolio.manager_id, "bank_id": portfolio.bank_id}
    for until, version in reversed(periods):
        has_moved = later["bank_id"] and entities.filter(pk=version.bank_id).exists()
        bank = version.bank_id if has_moved else later["bank_id"]
        terms = {"kind": version.kind, "manager_id": version.manager_id, "bank_id": bank}
        if terms != later:
            stated = {"portfolio_id": portfolio.pk, "until": until, **terms}
            row = apps.get_model("valuation", "FormerTerms").objects.create(**stated)
            apps.get_model("valuation", "HistoricalFormerTerms").objects.create(
                id=row.pk, history_date=timezone.now(), history_type="+", history_change_reason=REASON, **stated
            )
        later = terms


def name_when_struck(apps: Any, model: str, record: Any) -> Any:
    """Return the expression for a record's name at the moment when a NAV was struck."""
    if record is None:
        return Value("")
    versions = apps.get_model("valuation", model).objects.filter(id=record.pk, history_date__lte=OuterRef("struck_at"))
    return Coalesce(Subquery(versions.order_by("-history_date", "-history_id").values("name")[:1]), Value(record.name))


def head_statements(apps: Any, portfolio: Any) -> None:
    navs = apps.get_model("valuation", "Nav").objects.filter(portfolio=portfolio)
    uploads = apps.get_model("valuation", "Reconciliation").objects.filter(portfolio=portfolio, sender="manager")
    start = date.min
    for terms in (*portfolio.former_terms.order_by("until"), portfolio):
        until = getattr(terms, "until", date.max)
        navs.filter(date__gte=start, date__lt=until).update(
            kind=terms.kind,
            manager=terms.manager,
            portfolio_name=name_when_struck(apps, "HistoricalPortfolio", portfolio),
            manager_name=name_when_struck(apps, "HistoricalManager", terms.manager),
        )
        uploads.filter(date__gte=start, date__lt=until).update(manager=terms.manager)
        start = until

    # A later manager could upload a statement for an earlier day.
    ever = [each.manager_id for each in (*portfolio.former_terms.all(), portfolio)]
    history = apps.get_model("valuation", "HistoricalPortfolio").objects.filter(id=portfolio.pk)
    then = history.filter(history_date__lte=OuterRef("created_at")).order_by("-history_date", "-history_id")
    uploads.annotate(then=Subquery(then.values("manager")[:1])).filter(then__in=ever).update(
        manager=Subquery(then.values("manager")[:1])
    )


def forwards(apps: Any, schema_editor: Any) -> None:
    portfolios = list(apps.get_model("valuation", "Portfolio").objects.all())
    if not portfolios:
        return
    # A table with checks pending cannot be altered, here or by a later migration of the same transaction.
    schema_editor.execute("SET CONSTRAINTS ALL IMMEDIATE")
    for table in GUARDED:
        schema_editor.execute(f"ALTER TABLE {table} DISABLE TRIGGER USER")
    for portfolio in portfolios:
        date_former_terms(apps, portfolio)
        head_statements(apps, portfolio)
    for table in GUARDED:
        schema_editor.execute(f"ALTER TABLE {table} ENABLE TRIGGER USER")
    schema_editor.execute("SET CONSTRAINTS ALL DEFERRED")


class Migration(migrations.Migration):
    dependencies = [("valuation", "0010_dated_terms")]

    operations = [migrations.RunPython(forwards, migrations.RunPython.noop, elidable=True)]
