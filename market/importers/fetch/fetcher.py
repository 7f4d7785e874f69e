"""Runs a fetch. Each item is loaded and recorded in a transaction of its own, so a stopped fetch resumes."""

from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from core.importers import Outcome, Source, load
from core.importers.reading.screen import FEED, screen_for
from core.importers.schema.tables import table_named
from core.jobs.runner import start_job
from core.models import Job, User
from core.security.permissions import require
from core.validation.errors import Refused
from core.validation.periods import check_period
from market.importers.fetch.certificates import trusted_roots
from market.importers.fetch.endpoints import SERVICES, FetchItem, fetch_items
from market.importers.fetch.http import BadReply, Client, Unavailable, Untrusted
from market.importers.fetch.job import JOB
from market.importers.fetch.replies import ReplyPage, issuer_number
from market.importers.fetch.summary import FetchSummary, remarks_text
from market.models import Feed, Fetched

FETCH = "market.add_fetched"
# A day's results are published hours after it ends, so a recent empty day is asked for again.
PUBLISHED_WITHIN = timedelta(days=3)
OUTAGE = 3  # items in a row that a service was unavailable for
MAX_REFUSALS = 10  # securities in a row that one feed gave a bad reply for


def start(
    feeds: Collection[str], first: date, last: date, actor: User | None, *, again: bool = False, key: str | None = None
) -> Job:
    """Start a fetch as a background job."""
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
) -> FetchSummary:
    """Fetch and load feeds for a period.

    An item that fails is recorded as such, and the others go on. `again` asks even for what is final.
    """
    _check(feeds, first, last, actor)
    summary = FetchSummary(left_out=[Feed(feed) for feed in feeds if feed not in feeds_open_to(actor)])
    plan = {feed: fetch_items(feed, first, last) for feed in Feed if feed in feeds and feed not in summary.left_out}
    for service, offered in SERVICES.items():
        failures = _FailureCounter()
        for feed in (feed for feed in offered if feed in plan):
            plan[feed] = fetch_items(feed, first, last)  # the feeds before it may have brought new securities
            records = Fetched.objects.filter(feed=feed, final=True, date__in={item.date for item in plan[feed]})
            final = set(records.values_list("date", "subject"))
            with Client(settings.FETCH_URLS[service]) as client:
                for item in plan[feed]:
                    if not again and (not item.is_due or (item.date, item.subject) in final):
                        summary.skipped += 1
                    elif failures.is_outage:
                        summary.given_up = True
                    elif failures.refusals[feed] == MAX_REFUSALS:
                        summary.cut_short.add(feed)
                    else:
                        record, failure = _fetch_item(item, client, actor)
                        failures.note(item, failure)
                        summary.fetched.append(record)
                        progress(summary.skipped + len(summary.fetched), sum(map(len, plan.values())))
    return summary


def feeds_open_to(actor: User | None) -> list[str]:
    """Return the feeds that a person may fetch. The calendar is only for those who may change it."""
    keeps_calendar = actor is None or table_named("calendar").allows(actor)
    return [feed.value for feed in Feed if keeps_calendar or feed is not Feed.CALENDAR]


@dataclass
class _FailureCounter:
    """A count of a service's failures in a row, so that thousands of requests do not go to one that cannot answer."""

    unavailable: int = 0
    refusals: Counter[Feed] = field(default_factory=Counter)

    @property
    def is_outage(self) -> bool:
        return self.unavailable >= OUTAGE

    def note(self, item: FetchItem, failure: BadReply | None) -> None:
        self.unavailable = self.unavailable + 1 if isinstance(failure, Unavailable) else 0
        self.refusals[item.feed] = self.refusals[item.feed] + 1 if failure and item.subject else 0
        if isinstance(failure, Untrusted):
            self.unavailable = OUTAGE


def _check(feeds: Collection[str], first: date, last: date, actor: User | None) -> None:
    if actor:
        require(actor, FETCH)
    if not set(feeds) <= set(Feed.values):
        raise Refused(_("Choose among: %(names)s.") % {"names": ", ".join(Feed.values)})
    check_period(first, last)
    for service, offered in SERVICES.items():
        if set(feeds) & set(offered) and not settings.FETCH_URLS[service].startswith(("http://", "https://")):
            raise Refused(_("The setting %(name)s is not a web address.") % {"name": f"{service.upper()}_URL"})
    if settings.EXTRA_ROOT_CERTIFICATES:
        trusted_roots()


def _fetch_item(item: FetchItem, client: Client, actor: User | None) -> tuple[Fetched, BadReply | None]:
    """Fetch and load one item, and return its record with the service's failure, if any."""
    today = timezone.localdate()  # before asking: a reply begun today is not made final by midnight
    try:
        pages = item.ask(client)
    except BadReply as failure:
        return _record(item, actor, Fetched.Status.FAILED, message=str(failure)), failure
    open_until = item.open_until or item.date + (timedelta() if pages else PUBLISHED_WITHIN)
    final = not item.daily or today > open_until
    if not pages:
        return _record(item, actor, Fetched.Status.EMPTY, final=final), None
    return _load(item, pages, actor, final=final), None


@transaction.atomic
def _load(item: FetchItem, pages: list[ReplyPage], actor: User | None, *, final: bool) -> Fetched:
    files = [Source.of_bytes(item.file_name(number), page.content) for number, page in enumerate(pages, 1)]
    report = load(files, actor, given=item.given, screen=screen_for(FEED))
    facts = {"message": remarks_text(report.faults or report.warnings), "issuer_number": issuer_number(pages)}
    if report.faults:
        return _record(item, actor, Fetched.Status.FAILED, **facts)
    added, changed = (sum(tally.counts[kind] for tally in report.tallies) for kind in (Outcome.ADDED, Outcome.CHANGED))
    return _record(item, actor, Fetched.Status.LOADED, final=final, added=added, changed=changed, **facts)


def _record(item: FetchItem, actor: User | None, status: Fetched.Status, **facts: Any) -> Fetched:
    blank = {"final": False, "added": 0, "changed": 0, "message": ""}
    values = {**blank, **facts, "status": status, "actor": actor}
    return Fetched.objects.update_or_create(values, feed=item.feed, date=item.date, subject=item.subject)[0]
