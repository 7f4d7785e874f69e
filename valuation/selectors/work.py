"""The work of a fund that stops if its business is given up, and the records that it leaves."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.selectors.businesses import WORK_OF_APPS, AppWork
from valuation.models import (
    Breach,
    Estate,
    Limit,
    Manager,
    OpeningBalance,
    Operation,
    PolicyVersion,
    Portfolio,
    Valuation,
    ValuationRun,
)

LATELY = timedelta(days=31)


def own_rules() -> QuerySet[PolicyVersion]:
    return PolicyVersion.objects.approved().filter(number__gt=1)


def portfolios_with_books() -> QuerySet[Portfolio]:
    own = {"portfolio": OuterRef("pk")}
    operations, balances = Operation.objects.effective(), OpeningBalance.objects.effective()
    return Portfolio.objects.filter(Exists(operations.filter(**own)) | Exists(balances.filter(**own)))


def _running() -> Iterator[tuple[Any, QuerySet[Any]]]:
    yield _("Portfolios whose NAV is struck every working day: %(count)s"), portfolios_with_books()
    yield _("Open breaches of limits: %(count)s"), Breach.objects.open()
    runs = ValuationRun.objects.filter(date__gte=timezone.localdate() - LATELY).order_by().values("date").distinct()
    yield _("Days of the last month for which securities were valued: %(count)s"), runs


def _records() -> list[QuerySet[Any]]:
    return [own_rules(), *(model.objects.all() for model in (Portfolio, Manager, Estate, Limit, Valuation))]


def register() -> None:
    """Register the app's work."""
    WORK_OF_APPS.add("valuation", AppWork(_running, _records))
