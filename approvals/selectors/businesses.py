"""What an exchange's or a fund's business has under way, what it needs, and whether it has left any records."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from approvals.models import Body, Proposal, Seat, Version
from approvals.models.enums import ApprovalRoute
from approvals.selectors.proposal_types import PROPOSAL_TYPES, unfinished
from core.engine.registry import Registry
from core.importers.schema.tables import all_tables
from core.models import Business, Installation, Load
from core.models.installation import business_of
from core.presentation.formatting import number


@dataclass(frozen=True)
class AppWork:
    """An app's part in its business.

    `running` yields what goes on giving figures by itself: a sentence with `%(count)s`, and the records to count.
    `records` yields what people or the schedule have stored, apart from what ships.
    """

    running: Callable[[], Iterable[tuple[Any, QuerySet[Any]]]]
    records: Callable[[], Iterable[QuerySet[Any]]]


WORK_OF_APPS: Registry[AppWork] = Registry("app's work")


def unfinished_proposals(business: Business) -> QuerySet[Proposal]:
    return _proposals(business).filter(unfinished())


def running_work(business: Business) -> list[str]:
    """Return in words what would stop with a business. It gives only counts, since an administrator reads it."""
    counts = ((sentence, records.count()) for work in _work(business) for sentence, records in work.running())
    return [sentence % {"count": number(count)} for sentence, count in counts if count]


def has_records(business: Business) -> bool:
    loads = Load.objects.filter(table__in=[table.name for table in all_tables() if table.business == business])
    own = (records for work in _work(business) for records in work.records())
    return any(records.exists() for records in (_proposals(business).exclude(prepared_by=None), loads, *own))


def unseated_bodies(installation: Installation) -> QuerySet[Body]:
    """Return the bodies that have no members today, although rules of a business that is done here name them."""
    today, named = timezone.localdate(), Q(pk__in=[])
    for kind in PROPOSAL_TYPES.values():
        if issubclass(kind.model, Version) and installation.offers(kind.model):
            rules = kind.model.objects.in_force(today).values("pk")
            routed = kind.model.objects.filter(pk__in=rules).exclude(route=ApprovalRoute.PERSON)
            named |= Q(pk__in=routed.values("body"))
    return Body.objects.filter(named).exclude(seats__in=Seat.objects.filled_on(today))


def _proposals(business: Business) -> QuerySet[Proposal]:
    kinds = [name for name, kind in PROPOSAL_TYPES.items() if business_of(kind.model._meta.app_label) == business]
    return Proposal.objects.filter(kind__in=kinds)


def _work(business: Business) -> list[AppWork]:
    return [work for app, work in WORK_OF_APPS.items() if business_of(app) == business]
