"""Recalculates published values, and looks up restatements."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date

from django.db.models import Count, Min
from django.utils import timezone

from approvals.models.enums import OPEN
from core.db.reading import once_per_reading
from core.engine import documents
from indices.engine import recalculation
from indices.engine.closes import Run
from indices.engine.market import Market
from indices.engine.recalculation import Recalculation, Repricing, ValueChange
from indices.engine.values import ValueEvidence
from indices.models import Discrepancy, Restatement, Value
from indices.selectors.bases import latest_sizes
from indices.selectors.index_values import IndexBook

MOST_AT_ONCE = 6000  # constituents, counted once for each day
_READING = 6  # days that take as long as reading a constituent's facts


def recalculate(
    since: date,
    through: Mapping[str, date] | None = None,
    *,
    book: IndexBook | None = None,
    suppose: Callable[[Market], Market] | None = None,
) -> Recalculation:
    """Recalculate the values published for `since` and later, by default through each index's last.

    Earlier ones are taken as they stand. `book` and `suppose` give it bases and facts that are not on record yet.
    """
    book = book or IndexBook()
    through = dict(book.last_days if through is None else through)
    if not through:
        return Recalculation(recalculation.FORMAT, since, through, (), (), {})
    earlier = book.chained.filter(date__lt=since).order_by("index_id", "-date").distinct("index_id")
    starts = {code: index.opening_date for code, index in book.indices.items()}
    starts |= dict(earlier.values_list("index__code", "date"))
    codes = [code for code in book.indices if code in through and starts[code] < through[code]]
    first = min((starts[code] for code in codes), default=since)
    market, runs = book.market(codes, first, max(through.values())), book.runs(since=first)
    market = suppose(market) if suppose else market
    changes: list[ValueChange] = []
    for code in codes:
        published = {day: close for day, close in runs[code].closes.items() if day <= through[code]}
        runs[code] = Run({day: close for day, close in published.items() if day <= starts[code]}, runs[code].bases)
        changes += recalculation.changes_of(market, book.definitions[code], runs, published)
    stopped = {code: run.stopped for code, run in runs.items() if run.stopped}
    repricings = sorted(set(_repricings(changes, since)), key=lambda each: (each.date, each.security, each.old))
    return Recalculation(recalculation.FORMAT, since, through, tuple(changes), tuple(repricings), stopped)


@once_per_reading
def recalculated_since(day: date) -> Recalculation:
    """Recalculate all the values published for a day and later."""
    return recalculate(day)


def recalculation_of(restatement: Restatement) -> Recalculation | None:
    """Return a restatement's changes: on today's data for a draft, and otherwise as submitted.

    One that was abandoned before submission has none.
    """
    proposal = restatement.proposal
    if proposal.is_editable:
        return recalculated_since(restatement.since)
    return documents.loads(proposal.submission.evidence.document, Recalculation) if proposal.submission else None


@once_per_reading
def takes_long(since: date, through: date = date.max) -> bool:
    """Say, with little work, whether recalculating the values of these days is too slow for a page."""
    days = (
        Value.objects.filter(date__range=(since, through))
        .values_list("index")
        .annotate(Count("date", distinct=True))
        .order_by()
    )
    sizes = latest_sizes() if days else {}
    return sum(sizes.get(index, 0) * (count + _READING) for index, count in days) > MOST_AT_ONCE


def is_long(restatement: Restatement) -> bool:
    """Say whether `recalculation_of` a restatement, or comparing it with today's data, is too slow for a page."""
    if restatement.proposal.is_editable:
        return takes_long(restatement.since)
    submission = restatement.proposal.submission
    return submission is not None and takes_long(restatement.since, timezone.localdate(submission.created_at))


def _repricings(changes: Sequence[ValueChange], since: date) -> Iterator[Repricing]:
    new = {(change.new.index, change.old.date): change.new for change in changes}
    rows = Value.objects.filter(
        index__code__in={code for code, _day in new}, date__gte=since, date__in={day for _code, day in new}
    )
    for code, day, document in rows.current().values_list("index__code", "date", "document").iterator():
        if (code, day) in new:
            yield from recalculation.repricings(documents.loads(document, ValueEvidence), new[code, day])


def open_restatement() -> Restatement | None:
    """Return the restatement that is under way, if there is one."""
    return Restatement.objects.filter(proposal__status__in=OPEN).first()


def first_difference() -> date | None:
    """Return the earliest day on which the last check found a published value to differ."""
    first: date | None = Discrepancy.objects.aggregate(day=Min("first_day"))["day"]
    return first
