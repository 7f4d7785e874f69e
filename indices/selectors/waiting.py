"""The corporate actions that an index still waits for: changes that are not decided, and events that need one."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.db.models import Q

from approvals.models.enums import APPROVED_STATUSES, OPEN, StepEvent, Verdict
from core.engine.notes import Note
from indices.engine.bases import Member, share_quantity
from indices.engine.closes import ShareLine
from indices.engine.corporate_actions import TREATMENTS, ActionType, MeasureType
from indices.models import Change, Value
from indices.selectors.index_values import IndexBook
from market.engine.enums import EventType
from market.models import Event, Security
from market.selectors.names import NameBook


@dataclass(frozen=True)
class Waiting:
    """What keeps an index's values in doubt from `date` on: an open change, an event with none, or a restatement."""

    index: str
    date: date
    note: Note
    change: Change | None = None
    event: Event | None = None
    security: Security | None = None


def waiting_by(day: date, book: IndexBook | None = None) -> list[Waiting]:
    """Return what takes effect by a day and still waits for a decision, for each sub-index, the earliest first."""
    book = book or IndexBook()
    found = [*_open_changes(book), *unanswered_events(book), *_overtaken_divisors(book)]
    return sorted((each for each in found if each.date <= day), key=lambda each: (each.date, each.index))


def unanswered_events(book: IndexBook) -> Iterator[Waiting]:
    """Yield the conversions and liquidations of securities that an index goes on holding, with no change entered.

    A change that was rejected is an answer too: the security stays until the next review.
    """
    events = Event.objects.filter(type__in=[EventType.CONVERSION, EventType.LIQUIDATED]).order_by("date", "pk")
    ended = Q(pk__in=events.values("security")) | Q(issuer__in=events.values("entity"))
    securities = list(Security.objects.filter(ended).order_by("code"))
    if not securities:
        return
    rejected = Q(proposal__steps__event=StepEvent.DECIDED, proposal__steps__verdict=Verdict.REJECT)
    entered = Change.objects.filter(
        Q(proposal__status__in=(*OPEN, *APPROVED_STATUSES), cancels=False) | rejected & Q(proposal__corrects=None)
    )
    answers = [(pk, each.date) for each in entered for pk in _leaving(each)]
    answers += Event.objects.filter(type=EventType.EXCLUSION).values_list("security", "date")
    for event in events:
        code = "conversion_undecided" if event.type == EventType.CONVERSION else "liquidation_undecided"
        for security in securities:
            if security.pk == event.security_id or (event.entity_id and security.issuer_id == event.entity_id):
                note = Note.of(code, security=security.code, date=event.date)
                for index, counted_on in _holders(book, {security.code}, event.date):
                    if not any(pk == security.pk and day >= counted_on for pk, day in answers):
                        yield Waiting(index, event.date, note, event=event, security=security)


def _open_changes(book: IndexBook) -> Iterator[Waiting]:
    changes = Change.objects.filter(proposal__status__in=OPEN).order_by("date", "pk")
    for change in changes.select_related("index", "security", "other", "proposal__corrects__change"):
        corrects, day = change.proposal.corrects, change.since
        codes = {security.code for security in (change.security, change.other) if security}
        indices = [change.index.code] if change.index else [code for code, _day in _holders(book, codes, day)]
        if corrects:  # the security may be out already, by the very change that is in doubt
            indices += corrects.bases.values_list("index__code", flat=True)
        for index in dict.fromkeys(indices):
            yield Waiting(index, day, Note.of("change_waits", subject=change.subject, date=day), change)


def _overtaken_divisors(book: IndexBook) -> Iterator[Waiting]:
    """Yield each index whose last divisor was set for other constituents than now stand for that day.

    The next value would divide the new constituents by it, and jump. A late split moves no divisor.
    """
    lasts = Q(pk=None)
    for code, last in book.last_days.items():
        lasts |= Q(index__code=code, date=last)
    for value in Value.objects.filter(lasts).current():
        evidence = value.evidence()
        if (
            evidence
            and (lines := {each.code: each for each in evidence.day.securities() if isinstance(each, ShareLine)})
            and _is_overtaken(book, evidence.index, lines, value)
        ):
            next_day = book.calendar.add_trading_days(value.date, 1)
            yield Waiting(evidence.index, next_day, Note.of("restate_first", date=value.date))


def _is_overtaken(book: IndexBook, code: str, lines: dict[str, ShareLine], value: Value) -> bool:
    if not (found := book.bases[code].latest(value.date)):
        return False
    base, market = found.value, book.market_covering([code], value.date, value.date)
    securities = Security.objects.in_bulk([each.code for each in base.members], field_name="code")
    names = NameBook(securities.values())
    late_splits = Event.history.filter(type=EventType.SPLIT, history_date__gte=value.published_at)
    split_since = set(late_splits.values_list("security", flat=True))

    def is_as_it_was(member: Member) -> bool:
        security = securities[member.code]
        line = lines.get(names.at(security, value.published_at).code) or lines.get(member.code)
        if line is None or (line.freefloat, line.factor) != (member.freefloat, member.factor):
            return False
        return security.pk in split_since or line.quantity == share_quantity(member, base, market, value.date)

    return len(lines) != len(base.members) or not all(map(is_as_it_was, base.members))


def _holders(book: IndexBook, codes: set[str], since: date) -> Iterator[tuple[str, date]]:
    """Yield each index that holds any of the securities on a day or, if that is published, on its next.

    With it comes the day on which that base was counted.
    """
    for index in book.indices:
        last = book.last_days.get(index)
        day = max(since, book.calendar.add_trading_days(last, 1)) if last else since
        base = book.bases[index].latest(day)
        if base and day == book.owed_through(index, day) and any(member.code in codes for member in base.value.members):
            yield index, base.value.counted_on


def _leaving(change: Change) -> list[int | None]:
    """Return the ids of the securities on whose leaving a change rules."""
    own, other = TREATMENTS[ActionType(change.happening)]
    leaves = own == MeasureType.EXCLUDE or change.happening == ActionType.MERGED_ISSUES
    return [change.security_id if leaves else None, change.other_id if other == MeasureType.EXCLUDE else None]
