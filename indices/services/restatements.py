"""Proposing new versions of published values, and publishing them once approved."""

from collections.abc import Iterator
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals import services as workflow
from approvals.models import Proposal
from approvals.services import chain
from approvals.services.steps import required
from core.jobs.runner import start_job
from core.models import User
from core.presentation import formatting
from core.security.permissions import require
from core.validation.errors import Refused
from indices.engine.recalculation import Recalculation, rechained
from indices.engine.values import ValueEvidence
from indices.models import Discrepancy, Restatement, Value
from indices.models.messages import note_text
from indices.selectors.due_values import value_of
from indices.selectors.index_values import IndexBook
from indices.selectors.restatements import open_restatement, recalculate
from indices.services.discrepancies import CHECK, PREPARE
from indices.services.values import BATCH_SIZE, lock_values

PROPOSAL_TYPE = "index_restatement"


@transaction.atomic
def propose(actor: User, since: date, reason: str) -> Restatement:
    """Open a draft restatement.

    Only one is open at a time, since each starts from the values that the last one left.
    """
    require(actor, PREPARE)
    reason = required(reason)
    lock_values()
    if other := open_restatement():
        raise Refused(_("“%(title)s” is still open. Finish or abandon it first.") % {"title": other})
    found = require_changes(recalculate(since))
    codes = list(dict.fromkeys(change.new.index for change in found.changes))
    proposal = workflow.open_proposal(PROPOSAL_TYPE, f"{', '.join(codes)[:250]} · {since:%d.%m.%Y}", actor)
    return Restatement.objects.create(proposal=proposal, since=since, index_codes=codes, reason=reason)


def require_changes(found: Recalculation) -> Recalculation:
    """Return the recalculation, or refuse if it stopped early or changes nothing."""
    for code, note in found.stopped.items():
        details = {"index": code, "cause": note_text(note)}
        raise Refused(_("%(index)s cannot be recalculated. %(cause)s") % details)
    if not found.changes:
        raise Refused(
            _("No value published for %(date)s or later would change.") % {"date": formatting.day(found.since)}
        )
    return found


def publish(proposal: Proposal, approved: Recalculation) -> None:
    """Publish the new versions of an approved restatement, inside the approving transaction."""
    lock_values()
    book, now = IndexBook(), timezone.now()
    days = [*(change.new for change in approved.changes), *_following_on(book, approved)]
    rows = Value.objects.filter(date__gte=approved.since).current().values_list("index__code", "date", "number")
    numbers = {(code, day): number for code, day, number in rows}
    restated = {"restatement": proposal, "published_at": now}
    published = Value.objects.bulk_create(
        (
            value_of(new, book.indices[new.index], number=numbers[new.index, new.day.date] + 1, **restated)
            for new in days
        ),
        batch_size=BATCH_SIZE,
    )
    chain.append(published)
    Discrepancy.objects.filter(first_day__gte=approved.since).delete()
    start_job(CHECK, None)  # the facts may have changed again since the submission


def _following_on(book: IndexBook, approved: Recalculation) -> Iterator[ValueEvidence]:
    """Yield the days published while a restatement waited, on their own facts but chained to the restated values."""
    ends = {code: approved.through.get(code, index.opening_date) for code, index in book.indices.items()}
    behind = {code: ends[code] for code, last in book.last_days.items() if ends[code] < last}
    if not behind:
        return
    runs = book.runs(since=min(behind.values()), with_holidays=True)
    for change in approved.changes:
        runs[change.new.index].closes[change.old.date] = change.new.close
    for code in filter(behind.__contains__, book.indices):
        later = Value.objects.filter(index=book.indices[code], date__gt=behind[code]).current()
        for old in filter(None, map(Value.evidence, later)):
            new = rechained(old, runs)
            runs[code].closes[new.day.date] = new.close
            if new.close != old.close:
                yield new
