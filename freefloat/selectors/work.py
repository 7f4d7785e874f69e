"""The work of free float that stops if its business is given up, and the records that it leaves."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from approvals.selectors.businesses import WORK_OF_APPS, AppWork
from freefloat.models import Assessment, Coefficient, IssuerRequest, Methodology, Register, RelationList
from freefloat.models.requests import RequestStatus


def _running() -> Iterator[tuple[Any, QuerySet[Any]]]:
    reviewed = Coefficient.objects.filter(methodology__in=Methodology.objects.in_use().values("pk"))
    yield _("Securities whose free float is reviewed regularly: %(count)s"), reviewed.values("security").distinct()
    waiting = IssuerRequest.objects.filter(status__in=[RequestStatus.OPEN, RequestStatus.ANSWERED])
    yield _("Unfinished requests to issuers: %(count)s"), waiting


def _records() -> list[QuerySet[Any]]:
    return [model.objects.all() for model in (Register, RelationList, IssuerRequest, Assessment)]


def register() -> None:
    """Register the app's work."""
    WORK_OF_APPS.add("freefloat", AppWork(_running, _records))
