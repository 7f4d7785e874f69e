"""The daily run: works out the values that are due, and publishes or holds them."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.services import chain
from approvals.services.steps import required
from core.engine import documents
from core.engine.dates import Series
from core.engine.decimals import padded, rounded
from core.jobs.runner import start_job
from core.models import Job, User
from core.presentation import formatting
from core.security.permissions import require
from core.validation.errors import Refused
from indices.engine.closes import DivisorDay, Evidence
from indices.engine.daily import Controls, carry_on
from indices.engine.runs import Run
from indices.models import Base, Hold, Index, Value
from indices.selectors.index_values import Book
from indices.selectors.review_calendar import slots_in
from indices.services.monitoring import follow_exclusions, watch

BATCH_SIZE = 500
CALCULATE = "indices.calculate_values"
PREPARE, RELEASE = "indices.prepare_value", "indices.release_hold"


@dataclass
class Batch:
    """Unsaved. `holds` has one for each index that cannot go on."""

    values: list[Value] = field(default_factory=list)
    holds: list[Hold] = field(default_factory=list)


def last_finished_day() -> date:
    return timezone.localdate() - date.resolution


def run_daily(through: date | None = None) -> Batch:
    """Publish whatever is due, by default through yesterday. A second run waits for the first, and finds no work."""
    through = through or last_finished_day()
    if through > last_finished_day():
        raise Refused(_("%(date)s is not over yet.") % {"date": formatting.day(through)})
    with transaction.atomic():
        lock_values()
        follow_exclusions(through)
        batch = work_out(through)
        save(batch, through)
        # With the values, because no later run looks at these days again.
        watch(through, since=min((value.date for value in batch.values), default=through))
    return batch


def start_daily(actor: User) -> Job:
    require(actor, PREPARE)
    return start_job(CALCULATE, actor)


def work_out(through: date) -> Batch:
    """Writes nothing."""
    book, batch = Book(), Batch()
    starts = {code: book.last_days.get(code, index.opening_date) for code, index in book.indices.items()}
    waiting = [code for code in book.indices if code not in book.last_days and starts[code] <= through]
    runs = book.runs(since=_earliest_needed(book, waiting, through))
    behind = [code for code in book.last_days if book.calendar.add_trading_days(starts[code], 1) <= through]
    behind += [code for code in waiting if not book.indices[code].is_composite and not book.obstacle(code, runs)]
    first = min((starts[code] for code in behind), default=through)
    market, controls = book.market(behind, first, through), _controls(book, first, through)
    for code, index in book.indices.items():
        run = runs[code]
        if code in waiting and not book.obstacle(code, runs):
            run.closes[index.opening_date] = index.opening()
            batch.values.append(_opening_value(book, index))
        if run.closes and code in book.definitions:
            days = carry_on(market, book.definitions[code], runs, through, controls[code])
            batch.values += [value_of(each, index, due_at=book.due_at(code, each.day.date)) for each in days]
        if run.stopped:
            batch.holds.append(_hold(book, index, run))
    return batch


@transaction.atomic
def save(batch: Batch, through: date) -> None:
    """A hold whose cause is the same stays as it is. One that this run did not reach is left alone."""
    chain.append(Value.objects.bulk_create(batch.values, batch_size=BATCH_SIZE))
    new = {hold.index_id: hold for hold in batch.holds}
    for old in Hold.objects.open():
        found = new.get(old.index_id)
        if found and (found.date, found.note) == (old.date, old.note):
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
        hold.released_by, hold.reason, hold.ended_at = actor, reason, timezone.now()
        hold.save()
    run_daily()


def lock_values() -> None:
    """Whoever else would publish a value waits until the caller's transaction ends."""
    list(Index.objects.select_for_update(no_key=True).values_list("pk"))


def value_of(evidence: Evidence, index: Index, **details: Any) -> Value:
    """Unsaved. A document drops trailing zeros, which a published figure keeps."""
    day, close, rules = evidence.day, evidence.close, evidence.rules
    if isinstance(day, DivisorDay):
        adjusted = day.adjustment is not None
    else:
        adjusted = close.divisor is not None and close.divisor != day.previous.divisor
    return Value(
        index=index,
        date=close.date,
        value=rounded(close.value, rules.places),
        divisor=close.divisor and padded(close.divisor, rules.divisor_places),
        adjusted=adjusted,
        document=documents.dumps(evidence),
        **details,
    )


def _earliest_needed(book: Book, waiting: list[str], through: date) -> date:
    """A composite that has yet to open needs its parts from its opening date, but only if they all have one."""
    openings = {book.indices[code].opening_date for code in waiting if book.indices[code].is_composite}
    published = Value.objects.filter(date__in=openings).values_list("date", flat=True)
    return min([through, *book.last_days.values(), *published])


def _controls(book: Book, first: date, through: date) -> dict[str, Controls]:
    released = list(Hold.objects.released().select_related("index"))
    missed = _missed_reviews(book, first, through)
    return {
        code: Controls(
            Series(versions.days, tuple(version.move_limit for version in versions.values)),
            missed[code],
            [hold.note for hold in released if hold.index.code == code],
        )
        for code, versions in book.versions.items()
    }


def _missed_reviews(book: Book, first: date, through: date) -> defaultdict[str, set[date]]:
    """The first days of reviews with no base. One approved elsewhere may start on another day of the review's month."""
    recorded = list(Base.objects.filter(occasion=Base.Occasion.RECORDED).standing())
    missed = defaultdict(set)
    for slot in slots_in(first.year - 1, through.year):
        of_month = (b for b in recorded if (b.index_id, b.first_day.replace(day=1)) == (slot.index.pk, slot.month))
        opens_with_it = slot.days.first_day <= book.calendar.add_trading_days(slot.index.opening_date, 1)
        if not (slot.base or opens_with_it or any(base.counted_on >= slot.days.cutoff for base in of_month)):
            missed[slot.index.code].add(slot.days.first_day)
    return missed


def _opening_value(book: Book, index: Index) -> Value:
    rules = book.definitions[index.code].on(book.calendar.add_trading_days(index.opening_date, 1))
    value = padded(index.opening_value, rules.places)
    return Value(index=index, date=index.opening_date, value=value, divisor=index.opening_divisor)


def _hold(book: Book, index: Index, run: Run) -> Hold:
    day = book.calendar.add_trading_days(run.last.date, 1)
    return Hold(index=index, date=day, cause=documents.to_data(run.stopped), due_at=book.due_at(index.code, day))
