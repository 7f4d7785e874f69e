"""Fetching piece by piece. Each is loaded and recorded in a transaction of its own, so a stopped fetch resumes."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from core.errors import Refused
from core.jobs import start_job
from core.models import Job, User
from core.periods import check_period
from core.permissions import require
from core.tables import Outcome, Source, load
from market.fetching.feeds import SERVICES, Piece, pieces
from market.fetching.http import BadReply, Client, Unavailable
from market.models import Feed, Fetched

JOB = "market.fetch"
FETCH = "market.add_fetched"
# A day's results are published hours after it ends, so a recent empty day is asked for again.
PUBLISHED_WITHIN = timedelta(days=3)
OUTAGE = 3  # pieces in a row that a service was unavailable for
MAX_FAILURES_TOLD = 20


@dataclass
class Summary:
    fetched: list[Fetched] = field(default_factory=list)
    skipped: int = 0
    given_up: bool = False

    @property
    def failures(self) -> list[Fetched]:
        return [record for record in self.fetched if record.status == Fetched.Status.FAILED]

    def __str__(self) -> str:
        counts = Counter(str(record.status) for record in self.fetched)
        totals = _("Loaded: %(loaded)s; empty: %(empty)s; failed: %(failed)s; fetched earlier: %(skipped)s.")
        lines = [totals % {"skipped": self.skipped, **{status: counts[status] for status in Fetched.Status.values}}]
        lines += [f"{record}: {record.message}" for record in self.failures[:MAX_FAILURES_TOLD]]
        if self.given_up:
            lines.append(_("The service is unavailable, so the rest was not asked for."))
        if self.failures:
            lines.append(_("What was loaded is saved. Fetch again to get the rest."))
        return "\n".join(lines)

    def raise_failures(self) -> None:
        if self.failures:
            raise Refused(str(self))


def start(
    feeds: Collection[str], first: date, last: date, actor: User | None, *, again: bool = False, key: str | None = None
) -> Job:
    _check(feeds, first, last, actor)
    return start_job(JOB, actor, key=key, feeds=list(feeds), first=str(first), last=str(last), again=again)


def fetch(
    feeds: Collection[str],
    first: date,
    last: date,
    actor: User | None,
    *,
    again: bool = False,
    progress: Callable[[int, int], None] = lambda done, steps: None,
) -> Summary:
    """A piece that fails is recorded as such, and the others go on. `again` asks even for what is final."""
    _check(feeds, first, last, actor)
    summary = Summary()
    plan = {feed: pieces(feed, first, last) for feed in Feed if feed in feeds}
    for service, offered in SERVICES.items():
        unavailable = 0
        for feed in (feed for feed in offered if feed in plan):
            plan[feed] = pieces(feed, first, last)  # the feeds before it may have brought new bonds
            final = set(Fetched.objects.filter(feed=feed, final=True).values_list("date", "subject"))
            with Client(settings.FETCH_URLS[service]) as client:
                for piece in plan[feed]:
                    if not again and (piece.date, piece.subject) in final:
                        summary.skipped += 1
                    elif unavailable == OUTAGE:
                        summary.given_up = True
                    else:
                        record, was_available = _fetch_piece(piece, client, actor)
                        unavailable = 0 if was_available else unavailable + 1
                        summary.fetched.append(record)
                        progress(summary.skipped + len(summary.fetched), sum(map(len, plan.values())))
    return summary


def _check(feeds: Collection[str], first: date, last: date, actor: User | None) -> None:
    if actor:
        require(actor, FETCH)
    if not set(feeds) <= set(Feed.values):
        raise Refused(_("Choose among: %(names)s.") % {"names": ", ".join(Feed.values)})
    check_period(first, last)
    for service, offered in SERVICES.items():
        if set(feeds) & set(offered) and not settings.FETCH_URLS[service].startswith(("http://", "https://")):
            raise Refused(_("The setting %(name)s is not a web address.") % {"name": f"{service.upper()}_URL"})


def _fetch_piece(piece: Piece, client: Client, actor: User | None) -> tuple[Fetched, bool]:
    """Its record, and whether the service was available."""
    age = timezone.localdate() - piece.date  # before asking: a reply begun today is not made final by midnight
    try:
        pages = piece.ask(client)
    except BadReply as failure:
        return _record(piece, actor, Fetched.Status.FAILED, message=str(failure)), not isinstance(failure, Unavailable)
    if not pages:
        return _record(piece, actor, Fetched.Status.EMPTY, final=not piece.daily or age > PUBLISHED_WITHIN), True
    files = [Source.of_bytes(piece.file_name(number), page.content) for number, page in enumerate(pages, 1)]
    return _load(piece, files, actor, final=not piece.daily or age.days > 0), True


@transaction.atomic
def _load(piece: Piece, files: list[Source], actor: User | None, *, final: bool) -> Fetched:
    report = load(files, actor)
    said = "\n".join(map(str, (report.faults or report.warnings)[:MAX_FAILURES_TOLD]))
    if report.faults:
        return _record(piece, actor, Fetched.Status.FAILED, message=said)
    added, changed = (sum(tally.counts[kind] for tally in report.tallies) for kind in (Outcome.ADDED, Outcome.CHANGED))
    return _record(piece, actor, Fetched.Status.LOADED, final=final, added=added, changed=changed, message=said)


def _record(piece: Piece, actor: User | None, status: Fetched.Status, **facts: Any) -> Fetched:
    blank = {"final": False, "added": 0, "changed": 0, "message": ""}
    values = {**blank, **facts, "status": status, "actor": actor}
    return Fetched.objects.update_or_create(values, feed=piece.feed, date=piece.date, subject=piece.subject)[0]
