"""The work of the indices that stops if its business is given up, and the records that it leaves."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.selectors.businesses import WORK_OF_APPS, AppWork
from indices.models import Base, Index, Trial, Value


def _running() -> Iterator[tuple[Any, QuerySet[Any]]]:
    live = Index.objects.live(timezone.localdate())
    begun = live.filter(Q(pk__in=Base.objects.values("index")) | Q(pk__in=Value.objects.values("index")))
    yield _("Indices that are calculated every trading day: %(count)s"), begun


def _records() -> list[QuerySet[Any]]:
    return [model.objects.all() for model in (Base, Value, Trial)]


def register() -> None:
    """Register the app's work."""
    WORK_OF_APPS.add("indices", AppWork(_running, _records))
