"""Gathers the input of an impact preview, and of the bases that exclusions call for."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Q

from core.engine.dates import Series
from core.engine.notes import CannotCalculate
from core.validation.errors import Refused
from indices.engine import bases as engine
from indices.engine.corporate_actions import ActionType
from indices.engine.exclusions import Outlook
from indices.engine.extraordinary import ChangeEvidence, change_evidence
from indices.engine.impact_preview import Preview
from indices.engine.market import Market
from indices.models import Base, Change
from indices.models.messages import note_text
from indices.selectors import inputs
from indices.selectors.index_values import IndexBook

PROPOSAL_TYPE = "index_change"
EXCLUSION_PROPOSAL_TYPE = "index_exclusion"
# New factors are priced two trading days back, which may be before the New Year holidays.
_BEFORE_A_DECISION = timedelta(days=20)


def outlooks_of(book: IndexBook) -> list[Outlook]:
    """Return the outlook of every sub-index that has rules and a base."""
    running = [code for code in book.definitions if book.bases[code].days]
    starts = {code: _start(book, code) for code in running}
    runs, chosen = book.runs(since=min(book.last_days.values(), default=date.max)), _chosen(starts)
    return [
        Outlook(
            book.definitions[code],
            starts[code],
            runs[code].last if runs[code].closes else None,
            book.bases[code],
            chosen[code],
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


def fresh_preview(change: Change) -> ChangeEvidence:
    """Return a change's impact preview on today's data, or raise `CannotCalculate`."""
    return change_evidence(change.occurrence(), *facts_for([change]))


def facts_for(changes: Collection[Change]) -> tuple[list[Outlook], Market]:
    """Return outlooks and a market that are enough to preview any of these changes."""
    outlooks = outlooks_of(IndexBook())
    first = min(each.decided_on or each.date for each in changes)
    last = max([*(each.until or each.date for each in changes), *(each.standing.days[-1] for each in outlooks)])
    named = [security.code for each in changes for security in (each.security, each.other) if security]
    return outlooks, market_of(outlooks, first, last, named)


def _start(book: IndexBook, code: str) -> date:
    """Return an index's first day that may still change.

    Until a value has been calculated, an exclusion may still take effect on any day of the opening base.
    """
    opened, bases = book.indices[code].opening_date, book.bases[code]
    if (last := book.last_days.get(code, opened)) > opened:
        return book.calendar.add_trading_days(last, 1)
    begun = bases.latest(opened)
    return begun.date if begun else bases.days[0]


def _chosen(starts: dict[str, date]) -> dict[str, Series[engine.Base]]:
    ahead = Q(pk=None)
    for code, start in starts.items():
        ahead |= Q(index__code=code, first_day__gte=start)
    of_exclusions = Change.objects.exclude(happening=ActionType.NEW_FACTORS).values("proposal")
    derived = Q(proposal__kind=EXCLUSION_PROPOSAL_TYPE) | Q(proposal__in=of_exclusions)
    stored = list(Base.objects.exclude(ahead & derived).standing().select_related("index"))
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
