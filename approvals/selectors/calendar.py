"""A person's calendar of deadlines and reviews.

Proposals and notices come from the agenda's own selectors, so the calendar and the home page cannot disagree.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import OPEN
from approvals.selectors.agenda import notices_of, unfinished_work
from approvals.selectors.proposal_types import Round, by_type, set_titles
from approvals.selectors.summaries import Due, ProposalSummary
from core.engine.registry import ListRegistry
from core.models import User
from core.web.links import admin_url
from core.web.loading import load_pages

STEPS = {
    "approve": _("Approve: %(subject)s"),
    "embargo": _("May be disclosed from this day: %(subject)s"),
    "disclose": _("Disclose: %(subject)s"),
}


@dataclass(frozen=True)
class CalendarEntry:
    """Something that falls on a day. Its title has no figures, since a feed takes it outside.

    `key` stays the same when the day moves. An entry with `due` is work still owed, and becomes late.
    """

    key: str
    day: date
    title: str
    url: str
    due: Due | None = None

    @property
    def is_late(self) -> bool:
        return bool(self.due and self.due.is_late)


@dataclass(frozen=True)
class Period:
    first: date
    last: date

    def __contains__(self, day: date) -> bool:
        return self.first <= day <= self.last


# The dates that are on nobody's agenda yet. Each source checks who is asking, and may yield days outside the period.
CALENDAR_SOURCES: ListRegistry[Callable[[User, Period], Iterable[CalendarEntry]]] = ListRegistry("source of dates")


def calendar_of(user: User, period: Period) -> list[CalendarEntry]:
    """Return a person's entries within a period, and all that are late, by day. Of two with one key, the first."""
    load_pages()
    entries: dict[str, CalendarEntry] = {}
    for source in (_of_proposals, _of_notices, _of_tokens, *CALENDAR_SOURCES):
        for entry in source(user, period):
            entries.setdefault(entry.key, entry)
    shown = (each for each in entries.values() if each.day in period or each.is_late)
    return sorted(shown, key=lambda each: (each.day, each.due is None, each.title))


def _of_proposals(user: User, period: Period) -> Iterator[CalendarEntry]:
    """Yield the steps that proposals have yet to take. Those of one round that share a day are one entry."""
    work = unfinished_work(user) if user.has_perm("approvals.view_proposal") else []
    steps = [(each, step, day) for each in work for step, day in _steps(each).items() if day]
    proposals = {each.proposal for each, _step, _day in steps}
    rounds = {pk: each for kind, own in by_type(proposals).items() for pk, each in kind.rounds(own).items()}
    set_titles(each for each in proposals if each.pk not in rounds)
    together: defaultdict[tuple[Round, str], dict[date, list[Any]]] = defaultdict(lambda: defaultdict(list))
    for summary, step, day in steps:
        proposal = summary.proposal
        shared = rounds.get(proposal.pk) or Round(
            f"proposal-{proposal.pk}", f"{proposal} ({summary.kind})", admin_url(proposal)
        )
        together[shared, step][day].append(proposal)
    for (shared, step), days in together.items():
        for day, own in days.items():
            # The round's first day keeps its key, and each later one is known by its oldest proposal.
            key = f"{shared.key}-{step}" + ("" if day == min(days) else f"-{min(each.pk for each in own)}")
            due = None if step == "embargo" else Due(day, own[0].today())
            yield CalendarEntry(key, day, STEPS[step] % {"subject": shared.title}, shared.url, due)


def _steps(summary: ProposalSummary) -> dict[str, date | None]:
    deadlines = summary.deadlines
    return {
        "approve": deadlines.approve_by if summary.proposal.status in OPEN else None,
        "embargo": deadlines.disclose_from if summary.is_embargoed else None,
        "disclose": deadlines.disclose_by,
    }


def _of_notices(user: User, period: Period) -> Iterator[CalendarEntry]:
    for notice, due in notices_of(user):
        if due:
            yield CalendarEntry(notice.key or notice.url, due.day, notice.brief or notice.text, notice.url, due)


def _of_tokens(user: User, period: Period) -> Iterator[CalendarEntry]:
    for token in user.tokens.filter(revoked_at=None, valid_to__gte=timezone.localdate()):
        if token.valid_to:
            title = _("Last day of your API token “%(name)s”") % {"name": token.name}
            yield CalendarEntry(f"token-{token.pk}", token.valid_to, title, admin_url(token))
