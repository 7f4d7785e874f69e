"""The address of each feed, and the items that it is fetched in."""

from calendar import monthrange
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import partial
from urllib.parse import quote

from django.utils import timezone

from market.engine.calendar import days_between
from market.importers.feeds import money_rates, ratings
from market.importers.fetch import replies
from market.importers.fetch.due_securities import issuer_numbers, subjects
from market.importers.fetch.http import Client
from market.importers.fetch.replies import ReplyPage
from market.models import Feed, Security

SERIES = {Feed.KEY_RATE: money_rates.KEY_RATE, Feed.RUONIA: money_rates.RUONIA}
_OF_THE_BANK = [Feed.RATES, *SERIES]
SERVICES: dict[str, list[Feed]] = {"moex": [feed for feed in Feed if feed not in _OF_THE_BANK], "cbr": _OF_THE_BANK}
# RUONIA comes out on the next working day, which may be after the New Year holidays.
LATE_PUBLICATION = timedelta(days=20)
MARKETS = {Feed.SHARES: "shares", Feed.BONDS: "bonds", Feed.INDICES: "index"}

Day = date  # inside `FetchItem`, a field has that name


@dataclass(frozen=True)
class FetchItem:
    """A part of a feed that is fetched, loaded and recorded as one.

    A list has no past, so its date is the day of asking.
    """

    feed: Feed
    date: date
    ask: Callable[[Client], list[ReplyPage]]
    subject: str = ""
    # Whether it is of a day's trading, and so may change until that day is over.
    daily: bool = True
    # For a month: the last day on which more of it may be published.
    open_until: Day | None = None
    # False if it was asked for lately enough.
    is_due: bool = True
    # What the reply does not say of itself, for the loader.
    given: Mapping[str, str] = field(default_factory=dict)

    def file_name(self, page: int) -> str:
        stem = "-".join(filter(None, [self.feed, self.subject.replace("/", "_"), self.date.isoformat(), str(page)]))
        return f"{stem}.{'xml' if self.feed in _OF_THE_BANK else 'json'}"


def fetch_items(feed: Feed, first: date, last: date) -> list[FetchItem]:
    """Return the items that cover a feed for a period."""
    today = timezone.localdate()
    match feed:
        case Feed.SECURITIES:
            return [FetchItem(feed, today, _securities, daily=False)]
        case Feed.SNAPSHOTS:
            return [FetchItem(feed, today, _snapshots)]
        case Feed.SPLITS:
            return [FetchItem(feed, today, _splits, daily=False)]
        case Feed.CALENDAR:
            return [FetchItem(feed, today, _calendar, daily=False)]
        case Feed.DESCRIPTIONS | Feed.SCHEDULES | Feed.DIVIDENDS | Feed.ISSUER_RATINGS | Feed.ISSUE_RATINGS:
            return list(_one_by_one(feed, first))
        case Feed.KEY_RATE | Feed.RUONIA:
            return list(_months(feed, first, last))
        case _:
            # Days off too: the exchange trades on some, and only it knows which.
            return [FetchItem(feed, day, partial(_day, feed, day)) for day in days_between(first, last)]


def _day(feed: Feed, day: date, client: Client) -> list[ReplyPage]:
    query = {"date": day.isoformat()}
    if feed is Feed.RATES:
        return replies.bank_rates(client, day)
    if feed is Feed.CURVE:
        pages = replies.iss_whole(client, "engines/stock/zcyc", query | {"iss.only": "params"}, "params")
        return replies.of_day(pages, "params", day)
    path = f"history/engines/stock/markets/{MARKETS[feed]}/securities"
    return replies.of_day(replies.iss_paged(client, path, query, "history"), "history", day)


def _securities(client: Client) -> list[ReplyPage]:
    queries = [{"engine": "stock", "market": market, "is_trading": 1} for market in ("shares", "bonds")]
    return [page for query in queries for page in replies.iss_paged(client, "securities", query, "securities")]


def _snapshots(client: Client) -> list[ReplyPage]:
    paths = [f"engines/stock/markets/{market}/securities" for market in ("shares", "bonds")]
    return [page for path in paths for page in replies.iss_whole(client, path, {}, "securities")]


def _splits(client: Client) -> list[ReplyPage]:
    return replies.iss_paged(client, "statistics/engines/stock/splits", {}, "splits")


def _calendar(client: Client) -> list[ReplyPage]:
    return replies.iss_paged(client, "engines/stock/calendar", {}, "calendar")


def _months(feed: Feed, first: date, last: date) -> Iterator[FetchItem]:
    """Yield whole months, so that runs over any days share their items."""
    for start in sorted({day.replace(day=1) for day in days_between(first, last)}):
        end = start.replace(day=monthrange(start.year, start.month)[1])
        ask = partial(replies.bank_series, series=SERIES[feed], first=start, last=min(end, timezone.localdate()))
        yield FetchItem(feed, start, ask, open_until=end + LATE_PUBLICATION)


def _one_by_one(feed: Feed, since: date) -> Iterator[FetchItem]:
    numbers = issuer_numbers() if feed is Feed.ISSUER_RATINGS else {}
    for subject in subjects(feed, since):
        security = subject.security
        ask = {
            Feed.DESCRIPTIONS: partial(_description_and_issuer, security),
            Feed.SCHEDULES: partial(_schedule, security.code),
            Feed.DIVIDENDS: partial(_dividends, security.code),
            Feed.ISSUER_RATINGS: partial(_issuer_ratings, security.code, numbers.get(security.code)),
            Feed.ISSUE_RATINGS: partial(_issue_ratings, security.isin),
        }[feed]
        given = {"security": security.code} if feed in (Feed.ISSUER_RATINGS, Feed.ISSUE_RATINGS) else {}
        yield FetchItem(feed, timezone.localdate(), ask, subject.name, daily=False, is_due=subject.is_due, given=given)


def _path_of(code: str) -> str:
    return f"securities/{quote(code, safe='')}"


def _description(code: str, client: Client) -> list[ReplyPage]:
    return replies.iss_whole(client, _path_of(code), {}, "description")


def _description_and_issuer(security: Security, client: Client) -> list[ReplyPage]:
    """Fetch a security's description and, if needed, its issuer.

    A description does not name the issuer. A search does, and finds what no longer trades too.
    """
    pages = _description(security.code, client)
    if pages and security.issuer_id is None:
        query = {"q": replies.described(pages, "ISIN") or security.code}
        pages += replies.iss_whole(client, "securities", query, "securities")
    return pages


def _schedule(code: str, client: Client) -> list[ReplyPage]:
    return replies.iss_whole(client, f"{_path_of(code)}/bondization", {"limit": "unlimited"}, "coupons")


def _dividends(code: str, client: Client) -> list[ReplyPage]:
    return replies.iss_whole(client, f"{_path_of(code)}/dividends", {}, "dividends")


def _issuer_ratings(code: str, number: int | None, client: Client) -> list[ReplyPage]:
    if not (number := number or replies.issuer_number(_description(code, client))):
        return []  # the exchange does not know the bond
    return replies.iss_whole(client, f"cci/rating/companies/ecbd_{number}", {}, ratings.OF_ISSUER)


def _issue_ratings(isin: str, client: Client) -> list[ReplyPage]:
    return replies.iss_whole(client, f"cci/rating/securities/isin_{quote(isin, safe='')}", {}, ratings.OF_ISSUE)
