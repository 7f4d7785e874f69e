"""Chooses the securities and issuers to ask about one by one. There are thousands, so each is asked only when due."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from django.db.models import Exists, Max, OuterRef, Q, Subquery
from django.utils import timezone

from market.engine.enums import BOND_TYPES, HOME_VENUE, SecurityType
from market.models import CashFlow, Feed, Fetched, Quote, Security, ShareCount

DAILY, WEEKLY, MONTHLY = timedelta(days=1), timedelta(days=7), timedelta(days=30)
# A security whose quotes stop this long before everyone else's has left the exchange.
SILENCE = timedelta(days=30)
_PAY_DIVIDENDS = (SecurityType.ORDINARY, SecurityType.PREFERRED, SecurityType.RECEIPT)


@dataclass(frozen=True)
class FetchSubject:
    """The security or issuer that an item is about, under the `name` that it is recorded by.

    An issuer is asked about through a bond.
    """

    name: str
    security: Security
    is_due: bool


@dataclass(frozen=True)
class _Known:
    """A security with what is stored of it.

    `end` is its last payment or quote, and None while it trades or nothing is known.
    """

    security: Security
    end: date | None
    has_size: bool
    has_schedule: bool

    def lasts_to(self, day: date) -> bool:
        return self.end is None or self.end >= day


def subjects(feed: Feed, since: date) -> list[FetchSubject]:
    """Return a feed's subjects for a period. Those tried longest ago come first, so that none is always left over."""
    records = Fetched.objects.filter(feed=feed).values_list("subject")
    asked = dict(records.filter(final=True).annotate(Max("date")))
    tried = {name: moment.timestamp() for name, moment in records.annotate(Max("fetched_at"))}
    return sorted(_CHOOSERS[feed](_known(), since, asked), key=lambda each: (tried.get(each.name, 0), each.name))


def issuer_numbers() -> dict[str, int | None]:
    """Return, by a security's code, the exchange's number for its issuer as last described."""
    described = Fetched.objects.exclude(issuer_number=None).filter(feed=Feed.DESCRIPTIONS).order_by("date")
    return dict(described.values_list("subject", "issuer_number"))


def _known() -> list[_Known]:
    own = {"security": OuterRef("pk")}
    quotes = Quote.objects.to_date().filter(**own, venue=HOME_VENUE)
    securities = Security.objects.select_related("issuer").annotate(
        last_quote=Subquery(quotes.order_by("-date").values("date")[:1]),
        last_payment=Subquery(CashFlow.objects.filter(**own).order_by("-date").values("date")[:1]),
        has_size=Exists(ShareCount.objects.filter(**own)),
    )
    # Bonds and shares come by different feeds, and one may lag.
    latest = {
        is_bond: max(
            (each.last_quote for each in securities if each.last_quote and each.is_bond == is_bond), default=None
        )
        for is_bond in (True, False)
    }
    known = []
    for each in securities:
        newest = latest[each.is_bond]
        trades = each.last_quote and newest and newest - each.last_quote <= SILENCE
        end = None if trades else max(filter(None, [each.last_quote, each.last_payment]), default=None)
        known.append(_Known(each, end, each.has_size, each.last_payment is not None))
    return known


Asked = dict[str, date]


def _is_due(known: _Known, last_asked: date | None, every: timedelta) -> bool:
    """Say whether to ask again. What had ended when it was last asked about has nothing more to tell."""
    return last_asked is None or (known.lasts_to(last_asked) and timezone.localdate() - last_asked >= every)


def _descriptions(known: list[_Known], since: date, asked: Asked) -> Iterable[FetchSubject]:
    """Yield the securities to describe: once, again when one has ended, and monthly while it is incomplete."""
    today = timezone.localdate()
    for each in known:
        security, last = each.security, asked.get(each.security.code)
        has_ended = not each.lasts_to(today)
        of_interest = each.lasts_to(since) and (security.is_bond or has_ended or not each.has_size)
        if security.type != SecurityType.DEPOSIT_CERTIFICATE and (of_interest or security.is_incomplete):
            is_due = (
                not last or (has_ended and each.lasts_to(last)) or (security.is_incomplete and today - last >= MONTHLY)
            )
            yield FetchSubject(security.code, security, is_due)


def _schedules(known: list[_Known], since: date, asked: Asked) -> Iterable[FetchSubject]:
    for each in known:
        if each.security.type in BOND_TYPES and (each.lasts_to(since) or not each.has_schedule):
            yield FetchSubject(each.security.code, each.security, _is_due(each, asked.get(each.security.code), DAILY))


def _dividends(known: list[_Known], since: date, asked: Asked) -> Iterable[FetchSubject]:
    for each in known:
        if each.security.type in _PAY_DIVIDENDS and each.lasts_to(since):
            yield FetchSubject(each.security.code, each.security, _is_due(each, asked.get(each.security.code), DAILY))


def _rated(known: list[_Known], since: date) -> list[_Known]:
    types = set(BOND_TYPES) - {SecurityType.FEDERAL_BOND}
    return [each for each in known if each.security.type in types and each.lasts_to(since)]


def _issuers(known: list[_Known], since: date, asked: Asked) -> Iterable[FetchSubject]:
    numbers, issuers = issuer_numbers(), defaultdict(list)
    for each in _rated(known, since):
        if issuer := each.security.issuer:
            subject = FetchSubject(issuer.code, each.security, _is_due(each, asked.get(issuer.code), DAILY))
            issuers[issuer.code].append(subject)
    for bonds in issuers.values():
        standing = max(bonds, key=lambda bond: (bond.security.code in numbers, bond.security.code))
        yield FetchSubject(standing.name, standing.security, any(bond.is_due for bond in bonds))


def _issues(known: list[_Known], since: date, asked: Asked) -> Iterable[FetchSubject]:
    """Yield the issues whose ratings to ask for: weekly, and at once when the issuer's rating has changed.

    The issue's own rating would hide that change.
    """
    news = Fetched.objects.filter(Q(added__gt=0) | Q(changed__gt=0), feed=Feed.ISSUER_RATINGS)
    changed = dict(news.values_list("subject").annotate(Max("date")))
    for each in _rated(known, since):
        security, last = each.security, asked.get(each.security.code)
        has_news = last and security.issuer and changed.get(security.issuer.code, last) > last
        if security.isin:
            yield FetchSubject(security.code, security, _is_due(each, last, DAILY if has_news else WEEKLY))


_CHOOSERS: dict[Feed, Callable[[list[_Known], date, Asked], Iterable[FetchSubject]]] = {
    Feed.DESCRIPTIONS: _descriptions,
    Feed.SCHEDULES: _schedules,
    Feed.DIVIDENDS: _dividends,
    Feed.ISSUER_RATINGS: _issuers,
    Feed.ISSUE_RATINGS: _issues,
}
