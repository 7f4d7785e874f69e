"""Runs the listing checks for a date and a methodology, in a fixed number of queries."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from django.db.models import OuterRef, Q, Subquery

from core.db import lookups
from freefloat.engine.capitalisation import DatedPrice, ShareClass
from freefloat.engine.facts import IssuedCount
from freefloat.engine.listing import ApprovedValue, ListingCandidate, ListingCheck, ListingChecker
from freefloat.models import Coefficient, ListingThreshold, Methodology, MethodologyVersion
from freefloat.selectors.inputs import listing_histories, scope_note
from market.engine.enums import DEBT_TYPES, HOME_VENUE, QUOTATION_LISTS, SHARE_TYPES, ListingLevel, SecurityType
from market.models import Quote, Security, ShareCount
from market.selectors.inputs import listings_on, on_trading_days, splits_through, trading_calendar

_READ = ("code", "name", "type", "issuer__kind", "represents__code", "represents__type", "represents__issuer")


class CheckedSecurity(NamedTuple):
    """A security, the quotation list that it has applied for, and its listing check."""

    security: Security
    applying_for: str
    check: ListingCheck


def check_listings(version: MethodologyVersion, day: date) -> tuple[list[CheckedSecurity], bool]:
    """Return the check of each listed or applying security in scope, and whether any threshold is only an example."""
    in_force = {
        pk: listing
        for pk, listing in listings_on(day, Security.objects.exclude(type__in=DEBT_TYPES)).items()
        if listing.applying_for or listing.level in (*QUOTATION_LISTS, ListingLevel.APPLICANT)
    }
    listed = Security.objects.filter(pk__in=lookups.among(in_force)).select_related("issuer", "represents")
    scope = version.scope()
    securities = [each for each in listed.only(*_READ) if not scope_note(each, in_force[each.pk], scope)]
    classes = _classes_by_issuer(day, {(security.represents or security).issuer_id for security in securities})
    listings, values = listing_histories(in_force), _values(version.methodology, day)
    thresholds = [record.thresholds() for record in ListingThreshold.objects.all()]
    checker = ListingChecker(day, thresholds, _counts_from(version.methodology))
    rows = []
    for security in securities:
        shares = security.represents or security
        candidate = ListingCandidate(
            shares=shares.code,
            preferred=shares.type == SecurityType.PREFERRED,
            classes=classes[shares.issuer_id] if shares.type in SHARE_TYPES else (),
            listings=listings[security.pk],
            values=list((values[security.pk] | values[shares.pk]).values()),
        )
        rows.append(CheckedSecurity(security, in_force[security.pk].applying_for, checker.check(candidate)))
    used = filter(None, (checker.thresholds_on(day, level) for level in QUOTATION_LISTS))
    return rows, any(each.is_example for each in used)


def _values(methodology: Methodology, day: date) -> defaultdict[int, dict[date, ApprovedValue]]:
    """Return each security's values by their first day, with the corrections approved by `day` in their place."""
    values: defaultdict[int, dict[date, ApprovedValue]] = defaultdict(dict)
    approved = Coefficient.objects.filter(methodology=methodology, approved_on__lte=day).newest_first()
    for pk, value, stands_from, approved_on in approved.values_list("security", "value", "stands_from", "approved_on"):
        values[pk].setdefault(stands_from, ApprovedValue(value, stands_from, approved_on))
    return values


def _counts_from(methodology: Methodology) -> date:
    """Return the day from which values count for listing.

    The version of the very first value decides, so that a later one does not rewrite the past.
    """
    first = methodology.coefficients.select_related("assessment__version").order_by("stands_from", "id").first()
    if first is None or not first.assessment.version.first_values_wait:
        return date.min
    return first.assessment.version.timetable().next_review_date(first.stands_from)


def _classes_by_issuer(day: date, issuer_ids: Collection[int | None]) -> defaultdict[int | None, list[ShareClass]]:
    home = Quote.objects.filter(Q(market_price2__gt=0) | Q(close__gt=0), venue=HOME_VENUE, date__lte=day)
    priced = on_trading_days(home, trading_calendar())
    latest = Subquery(priced.filter(security=OuterRef("pk")).order_by("-date").values("pk")[:1])
    shares = Security.objects.filter(issuer__in=lookups.among(list(filter(None, issuer_ids))), type__in=SHARE_TYPES)
    quotes = Quote.objects.filter(pk__in=shares.annotate(quote=latest).values("quote"))
    prices = {
        pk: DatedPrice(quoted_on, market_price or close)  # type: ignore[arg-type]  # the filter holds one of them
        for pk, quoted_on, market_price, close in quotes.values_list("security", "date", "market_price2", "close")
    }
    stated = ShareCount.objects.filter(security__in=shares, valid_from__lte=day).order_by("valid_from")
    counts = {pk: IssuedCount(since, n) for pk, since, n in stated.values_list("security", "valid_from", "issued")}
    rows = shares.values_list("pk", "issuer", "code", "currency")
    splits = splits_through(day, [pk for pk, *_rest in rows])
    classes: defaultdict[int | None, list[ShareClass]] = defaultdict(list)
    for pk, issuer_id, code, currency in rows:
        classes[issuer_id].append(ShareClass(code, counts.get(pk), prices.get(pk), splits[pk], currency))
    return classes
