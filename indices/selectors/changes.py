"""Gathers the input of an impact preview, and of the bases that exclusions call for."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from approvals.models.enums import APPROVED_STATUSES
from core.db.reading import once_per_reading
from core.engine.dates import Series
from core.engine.notes import CannotCalculate
from core.validation.errors import Refused
from indices.engine import bases as engine
from indices.engine.closes import Close, Run
from indices.engine.corporate_actions import ActionType, treatment
from indices.engine.exclusions import Outlook, overlooked
from indices.engine.extraordinary import ChangeEvidence, change_evidence
from indices.engine.impact_preview import Preview, concerns
from indices.engine.market import Market
from indices.models import Base, BaseReview, Change
from indices.models.messages import note_text
from indices.selectors import inputs
from indices.selectors.change_events import EventPlan, Records
from indices.selectors.index_values import IndexBook
from indices.selectors.review_calendar import AwaitedReviews
from market.engine.enums import EventType
from market.models import Event

PROPOSAL_TYPE = "index_change"
EXCLUSION_PROPOSAL_TYPE = "index_exclusion"
MOST_AT_ONCE = 500  # constituents
# New factors are priced two trading days back, which may be before the New Year holidays.
_BEFORE_A_DECISION = timedelta(days=20)


def outlooks_of(book: IndexBook, since: Mapping[str, date] | None = None, without: int | None = None) -> list[Outlook]:
    """Return the outlook of every sub-index that has rules and a base.

    `since` takes an index back to a day that is already published, and `without` leaves out a proposal's bases.
    """
    since = since or {}
    going = [
        code
        for code in book.definitions
        if (since[code] < book.retired.get(code, date.max) if code in since else not book.is_finished(code))
    ]
    running = [code for code in going if book.bases[code].days]
    starts = {code: _start(book, code, since.get(code)) for code in running}
    first = min([date.max, *book.last_days.values(), *(day - date.resolution for day in since.values())])
    runs, chosen = book.runs(since=first), _chosen(starts, without)
    awaited, today = AwaitedReviews(), timezone.localdate()
    return [
        Outlook(
            book.definitions[code],
            starts[code],
            _close_before(runs[code], max(starts[code], book.indices[code].opening_date + date.resolution)),
            book.bases[code],
            chosen[code],
            awaits=awaited.overdue_from(book.indices[code].pk, today),
        )
        for code in book.indices
        if code in running
    ]


def market_of(outlooks: Iterable[Outlook], first: date, last: date, also: Iterable[str] = ()) -> Market:
    """Return the market for the bases from each index's last close on, and for the other securities named."""
    named = tuple(engine.Member(code, Decimal(1), Decimal(1), Decimal(1)) for code in also)
    bases, definitions = [engine.Base(first, first, named)], []
    for outlook in outlooks:
        since = outlook.last_close.date if outlook.last_close else outlook.start
        begun = outlook.standing.latest(since)
        bases += [*outlook.ahead(), *outlook.standing.between(begun.date if begun else since, date.max).values]
        definitions.append(outlook.definition)
        first = min(first, since)
    return inputs.market_of_bases(bases, definitions, first - _BEFORE_A_DECISION, last)


@once_per_reading
def fresh_preview(change: Change) -> ChangeEvidence:
    """Return a change's impact preview on today's data, or raise `CannotCalculate`."""
    return preview_on(change, Records([change]).plan(change), *facts_for([change]))


def preview_on(change: Change, plan: EventPlan, outlooks: list[Outlook], market: Market) -> ChangeEvidence:
    """Return a change's impact preview, as if the events that it adopts or replaces were not on record."""
    if plan.obstacle:
        raise CannotCalculate.noted(plan.obstacle)
    return change_evidence(change.occurrence(), outlooks, plan.before(market))


def book_without(change: Change) -> IndexBook:
    """Return the indices without the bases of the change that this one corrects."""
    book = IndexBook()
    if corrected := change.proposal.corrects_id:
        book.bases = inputs.bases_of(book.indices.values(), without=corrected)
    return book


def facts_for(changes: Collection[Change]) -> tuple[list[Outlook], Market]:
    """Return outlooks and a market that are enough to preview any of these changes.

    A correction, or a change whose day is published, takes the indices back to that day, so it must come alone.
    """
    outlooks = outlooks_for(min(changes, key=lambda each: each.since))
    first = min(min(each.decided_on or each.date, each.since) for each in changes)
    last = max([*(each.until or each.date for each in changes), *(each.standing.days[-1] for each in outlooks)])
    named = [security.code for each in changes for security in (each.security, each.other) if security]
    read = {each.definition.code: each for change in changes for each in concerned(change, outlooks)}
    return outlooks, market_of(read.values(), first, last, named)


@once_per_reading
def outlooks_for(change: Change) -> list[Outlook]:
    """Return every sub-index's outlook from a change's day, without the change that it corrects."""
    book = book_without(change)
    outlooks = outlooks_of(book, dict.fromkeys(book.indices, change.since), change.proposal.corrects_id)
    if change.corrected and (approved := change.corrected.submitted_preview()):
        revised = {each.index for each in approved.indices}
        outlooks = [replace(each, revised=each.definition.code in revised) for each in outlooks]
    return outlooks


def concerned(change: Change, outlooks: Iterable[Outlook]) -> list[Outlook]:
    """Return the outlooks of the indices that a change touches."""
    measures = treatment(change.occurrence())
    return [each for each in outlooks if concerns(each, measures)]


def is_large(change: Change, outlooks: Iterable[Outlook] | None = None) -> bool:
    """Say whether the indices that a change touches hold too many securities to preview it while a page waits."""
    touched = concerned(change, outlooks_for(change) if outlooks is None else outlooks)
    return sum(len(each.standing.values[-1].members) for each in touched) > MOST_AT_ONCE


def late_exclusions(book: IndexBook) -> dict[str, date]:
    """Return, by index, the first day from which its published days have not followed the exclusions.

    They have overlooked an exclusion, or applied it to a base that a file has since replaced.
    """
    recorded = Event.objects.filter(type=EventType.EXCLUSION).order_by("-date").values_list("security__code", "date")
    late = {
        code: day
        for security, day in recorded
        for code, last in book.last_days.items()
        if last > book.indices[code].opening_date
        and overlooked(book.bases[code], security, day, last + date.resolution)
    }
    for before, base in pairwise(Base.objects.standing().select_related("index")):
        is_outdated = (before.occasion, base.occasion) == (Base.Occasion.RECORDED, Base.Occasion.EXTRAORDINARY)
        if is_outdated and before.index == base.index and before.pk > base.pk:
            late[base.index.code] = min(base.first_day, late.get(base.index.code, date.max))
    return late


def _close_before(run: Run, day: date) -> Close | None:
    return next((close for close in reversed(run.closes.values()) if close.date < day), None)


def _start(book: IndexBook, code: str, since: date | None = None) -> date:
    """Return an index's first day that is not published or, if it is sooner, the first calculated from `since` on.

    Until a value has been calculated, an exclusion may still take effect on any day of the opening base.
    """
    opened, bases = book.indices[code].opening_date, book.bases[code]
    if (last := book.last_days.get(code, opened)) > opened:
        eve = max(opened, min(last, since - date.resolution)) if since else last
        return book.calendar.add_trading_days(eve, 1)
    begun = bases.latest(opened)
    return begun.date if begun else bases.days[0]


def _chosen(starts: dict[str, date], without: int | None = None) -> dict[str, Series[engine.Base]]:
    ahead = Q(pk=None)
    for code, start in starts.items():
        ahead |= Q(index__code=code, first_day__gte=start)
    of_exclusions = Change.objects.exclude(happening=ActionType.NEW_FACTORS, cancels=False).values("proposal")
    derived = Q(proposal__kind=EXCLUSION_PROPOSAL_TYPE) | Q(proposal__in=of_exclusions)
    # So are those that came with a review, but for one that has made an order for new factors again.
    orders = Change.objects.filter(happening=ActionType.NEW_FACTORS, cancels=False).exclude(proposal=without)
    ordered = Base.objects.filter(
        proposal__in=orders.filter(proposal__status__in=APPROVED_STATUSES).values("proposal"),
        index=OuterRef("index"),
        first_day=OuterRef("first_day"),
    )
    with_review = Q(occasion=Base.Occasion.EXTRAORDINARY, proposal__in=BaseReview.objects.values("proposal"))
    derived |= with_review & Q(~Exists(ordered))
    stored = list(Base.objects.exclude(ahead & derived).exclude(proposal=without).standing().select_related("index"))
    bases = inputs.engine_bases(stored)
    chosen: defaultdict[str, list[engine.Base]] = defaultdict(list)
    for each in stored:
        earlier = chosen[each.index.code]
        # Factors that were ordered for a base lapse if a review replaces that base before they begin.
        lapsed = each.occasion == Base.Occasion.EXTRAORDINARY and earlier and each.counted_on < earlier[-1].counted_on
        if not lapsed:
            earlier.append(bases[each.pk])
    return {code: Series.of((base.first_day, base) for base in chosen[code]) for code in starts}


def current_preview(change: Change) -> Preview:
    """Return a change's impact preview on today's data, or refuse with the reason."""
    try:
        return fresh_preview(change)
    except CannotCalculate as problem:
        raise Refused(note_text(problem.note)) from problem
