"""Entering an extraordinary change. It is submitted, decided and announced through `approvals.services`."""

from typing import Any

from django.db import transaction

from approvals import services as workflow
from approvals.models import Evidence, Proposal
from core.models import User
from core.security.permissions import require
from core.validation.errors import validate
from indices.engine import bases as engine
from indices.engine.corporate_actions import FREEZING, Measure, MeasureType
from indices.engine.impact_preview import Preview
from indices.models import Base, Change, Constituent, Index
from indices.selectors.changes import PROPOSAL_TYPE
from indices.services.bases import record_base
from market.engine.enums import EventType
from market.models import Event, Security

PREPARE = "indices.prepare_change"

_EVENTS = {MeasureType.RESTATE: EventType.SPLIT, MeasureType.EXCLUDE: EventType.EXCLUSION} | dict.fromkeys(
    FREEZING, EventType.PRICE_FREEZE
)


@transaction.atomic
def enter(actor: User, **details: Any) -> Change:
    """Open a draft of an extraordinary change."""
    require(actor, PREPARE)
    change = Change(**details)
    change.proposal = workflow.open_proposal(PROPOSAL_TYPE, _title(change), actor)
    validate(change)
    change.save_by(actor, change.reason)
    return change


@transaction.atomic
def amend(change: Change, actor: User, **details: Any) -> Change:
    """Edit the details of a draft change."""
    proposal = workflow.lock_for_editing(change.proposal, actor)
    change = Change.objects.get(pk=change.pk)
    for name, value in details.items():
        setattr(change, name, value)
    validate(change)
    change.save_by(actor, change.reason)
    proposal.title = _title(change)
    proposal.save(update_fields=["title"])
    return change


def apply_change(change: Change, approved: Preview) -> None:
    """Write the events and bases of a change that has just been approved."""
    for measure in approved.measures:
        if event := _event(measure):
            event.save_by(change.proposal.prepared_by, f"{change.proposal}: {change.reason}")
    for each in approved.indices:
        for base in each.bases:
            record_extraordinary(Index.objects.get(code=each.index), base, change.proposal)


def record_extraordinary(index: Index, base: engine.Base, proposal: Proposal, evidence: Evidence | None = None) -> Base:
    """Store an extraordinary base. Its shares keep their links to the approved free-float values."""
    same_count = Constituent.objects.filter(base__index=index, base__counted_on=base.counted_on)
    linked = same_count.exclude(coefficient=None).order_by("pk").values_list("security__code", "coefficient")
    return record_base(
        index, base, proposal, Base.Occasion.EXTRAORDINARY, coefficient_ids=dict(linked), evidence=evidence
    )


def _event(measure: Measure) -> Event | None:
    if measure.act == MeasureType.END_FREEZE:
        freezes = Event.objects.filter(type=EventType.PRICE_FREEZE, security__code=measure.subject)
        running = freezes.filter(date__lt=measure.date).exclude(until__lt=measure.date).earliest("date")
        running.until, running.value = measure.date, measure.value
        return running
    if measure.act not in _EVENTS:
        return None
    return Event(
        type=_EVENTS[measure.act],
        security=Security.objects.get(code=measure.subject),
        date=measure.date,
        until=measure.until,
        value=measure.value,
        decided_on=measure.decided_on,
        keeps_divisor=measure.act == MeasureType.FREEZE_KEEPING_DIVISOR,
    )


def _title(change: Change) -> str:
    return f"{change.subject} · {change.date}"
