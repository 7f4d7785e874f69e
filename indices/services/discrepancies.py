"""Checks the published values against today's data."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from django.contrib.postgres.aggregates import ArrayAgg
from django.db import transaction
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone

from approvals import services as workflow
from approvals.models import Alert
from approvals.models.enums import StepEvent, Verdict
from approvals.services.alerts import resolve_alerts
from core.engine import documents
from core.engine.notes import Note
from core.jobs.runner import start_job
from core.models import Job, User
from core.security.permissions import require
from indices.engine.recalculation import Recalculation
from indices.models import Base, Discrepancy, Index, Restatement, Value
from indices.selectors.miscounts import miscounts
from indices.selectors.restatements import recalculate
from indices.services.values import lock_values
from market.engine.enums import BOND_TYPES
from market.models import (
    CalendarDay,
    CashFlow,
    Event,
    FactChange,
    IndexedFace,
    Quote,
    ReplacedValue,
    Security,
    ShareCount,
)
from market.selectors.inputs import trading_calendar

PREPARE = "indices.prepare_restatement"
CHECK = "indices.check_values"
_READ = (Quote, ReplacedValue, Event, CalendarDay, Security, CashFlow, IndexedFace)


def check_when_due() -> None:
    """Start the check once a day, and again after a change to the market data or the base of a published day."""
    if last := Value.objects.aggregate(last=Max("date"))["last"]:
        changes = FactChange.objects.since(0, last).filter(source__in=[model._meta.db_table for model in _READ])
        bases = Base.objects.filter(first_day__lte=last)
        reopenings = ShareCount.history.filter(security__type__in=BOND_TYPES)  # no other count bears on a value
        so_far = changes.count() + bases.count() + reopenings.count()
        start_job(CHECK, None, key=f"{CHECK}:{timezone.localdate()}:{so_far}")


def start_check(actor: User) -> Job:
    """Start the check of the whole history at a person's request."""
    require(actor, PREPARE)
    return start_job(CHECK, actor)


@transaction.atomic
def check() -> Recalculation:
    """Recalculate the whole history, and record from which day each index differs.

    What a rejected restatement would have changed has been ruled on: it stands as published.
    """
    lock_values()
    _alert_to_calendar_changes()
    _alert_to_miscounts()
    found = recalculate(date.min)
    for rejected in _rejected():
        if found.repeats(rejected):
            stopped, found = found.stopped, recalculate(min(rejected.through.values()) + date.resolution)
            found = replace(found, stopped={**found.stopped, **stopped})
    first_days = {change.new.index: change.old.date for change in reversed(found.changes)}
    for code, note in found.stopped.items():
        first_days.setdefault(code, note.dates.get("date", found.through[code]))
    Discrepancy.objects.all().delete()
    Discrepancy.objects.bulk_create(
        Discrepancy(index=index, first_day=first_days[index.code])
        for index in Index.objects.filter(code__in=first_days)
    )
    return found


def _alert_to_calendar_changes() -> None:
    """Raise an alert for each day on which the values and the calendar disagree.

    No restatement adds or withdraws a day, so these end with an acknowledgement.
    """
    calendar, odd = trading_calendar(), set()
    for opened, days in Value.objects.values_list("index__opening_date").annotate(days=ArrayAgg("date", distinct=True)):
        odd |= (set(days) ^ set(calendar.trading_days(opened, max(days)))) - {opened}
    for day in sorted(odd):
        note = Note.of("now_trading" if calendar.is_trading(day) else "no_longer_trading", date=day)
        url = reverse("admin:market_calendarday_year", args=[day.year])
        workflow.raise_alert(note, key=day.isoformat(), day=day, url=url)


def _alert_to_miscounts() -> None:
    """Raise an alert for each wrong quantity in a base, and close those that have been put right."""
    raised = []
    for base, note in miscounts():
        key = f"{base.pk}:{note.names['security']}:{note.figures['new']}"
        url = reverse("admin:approvals_proposal_change", args=[base.proposal_id])
        raised.append(workflow.raise_alert(note, key=key, day=base.first_day, url=url).pk)
    resolve_alerts(Alert.objects.filter(topic="base_miscounted").exclude(pk__in=raised))


def _rejected() -> Iterator[Recalculation]:
    """Yield the restatements that were rejected by a decision. One that its author abandoned settles nothing."""
    decided = Restatement.objects.filter(
        proposal__steps__event=StepEvent.DECIDED, proposal__steps__verdict=Verdict.REJECT
    )
    for document in decided.order_by("pk").values_list("proposal__submission__evidence__document", flat=True):
        yield documents.loads(document, Recalculation)
