"""The daily run, which publishes or holds the values that are due."""

from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.selectors.permissions import FourEyesViolation
from approvals.services import chain
from approvals.services.steps import required
from core.jobs.runner import start_job
from core.models import Job, User
from core.presentation import formatting
from core.security.permissions import require
from core.validation.errors import Refused
from indices.models import Hold, Index, Value
from indices.selectors.due_values import DailyBatch, calculate_due
from indices.selectors.holds import loaders_behind
from indices.selectors.index_values import IndexBook
from indices.services.monitoring import follow_exclusions, monitor_closes

BATCH_SIZE = 500
CALCULATE = "indices.calculate_values"
PREPARE, RELEASE = "indices.prepare_value", "indices.release_hold"


def last_finished_day() -> date:
    return timezone.localdate() - date.resolution


def run_daily(through: date | None = None) -> DailyBatch:
    """Publish whatever is due, by default through yesterday. A second run waits for the first, and finds no work."""
    through = through or last_finished_day()
    if through > last_finished_day():
        raise Refused(_("%(date)s is not over yet.") % {"date": formatting.day(through)})
    with transaction.atomic():
        lock_values()
        follow_exclusions(through)
        book = IndexBook()
        batch = calculate_due(through, book)
        save(batch, through)
        # With the values, because no later run looks at these days again.
        monitor_closes(through, since=min((value.date for value in batch.values), default=through), book=book)
    return batch


def start_daily(actor: User) -> Job:
    """Start the daily run at a person's request."""
    require(actor, PREPARE)
    return start_job(CALCULATE, actor)


@transaction.atomic
def save(batch: DailyBatch, through: date) -> None:
    """Publish a batch's values, and bring the holds up to date.

    A hold whose causes and figure are the same stays as it is. One that this run did not reach is left alone.
    """
    chain.append(Value.objects.bulk_create(batch.values, batch_size=BATCH_SIZE))
    new = {hold.index_id: hold for hold in batch.holds}
    for old in Hold.objects.open():
        found = new.get(old.index_id)
        if found and (found.date, found.notes, found.value) == (old.date, old.notes, old.value):
            del new[old.index_id]
        elif found or old.date <= through:
            old.ended_at = timezone.now()
            old.save()
    Hold.objects.bulk_create(new.values())


def release(hold: Hold, actor: User, reason: str) -> None:
    """Publish a held value as the approver saw it, and the days that waited behind it."""
    require(actor, RELEASE)
    reason = required(reason)
    run_daily()  # ends the hold if its cause or its figure is no longer the same
    with transaction.atomic():
        lock_values()
        hold = Hold.objects.get(pk=hold.pk)
        if hold.ended_at:
            raise Refused(_("This hold has ended: it was released, or the data have changed. Look at the index again."))
        if not hold.is_releasable:
            raise Refused(_("There is no figure to release. The hold will clear itself when the data arrive."))
        if actor.pk in loaders_behind(hold):
            raise FourEyesViolation(_("You loaded a price that is in doubt, so someone else must release this value."))
        hold.released_by, hold.reason, hold.ended_at = actor, reason, timezone.now()
        hold.save()
    run_daily()


def lock_values() -> None:
    """Make whoever else would publish a value wait until the caller's transaction ends."""
    list(Index.objects.select_for_update(no_key=True).values_list("pk"))
