"""Listing checks for a date and a methodology, gathered in a fixed number of queries. They save nothing."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import OuterRef, Q, Subquery

from core.engine import documents
from freefloat.engine.capitalisation import Price, ShareClass
from freefloat.engine.facts import Count
from freefloat.engine.listing import Candidate, Check, Checker, Value
from freefloat.models import Coefficient, ListingThreshold, Methodology, MethodologyVersion
from freefloat.presentation.messages import note_text
from freefloat.selectors.inputs import admissions_of, scope_notes
from freefloat.services.methodologies import version_on
from market.engine.enums import HOME_VENUE, QUOTATION_LISTS, SHARE_TYPES, ListingLevel, SecurityType
from market.models import Quote, Security, ShareCount
from market.selectors.inputs import listings_on, on_trading_days, splits_through, trading_calendar


@dataclass(frozen=True)
class Row:
    security: Security
    applying_for: str
    check: Check

    def missing(self) -> list[str]:
        return [note_text(note) for note in self.check.missing]


@dataclass(frozen=True)
class Report:
    """`uses_examples` means that some thresholds in force are still the unchecked examples."""

    day: date
    version: MethodologyVersion
    rows: list[Row]
    uses_examples: bool

    def as_data(self) -> dict[str, Any]:
        """By security code, ready for JSON: numbers are decimal strings, and dates ISO."""
        return {row.security.code: self._row_data(row) for row in self.rows}

    def _row_data(self, row: Row) -> dict[str, Any]:
        data: dict[str, Any] = documents.to_data(row.check)
        for share_class in data["classes"]:
            del share_class["missing"]
        added = {"applying_for": row.applying_for or None, "uses_examples": self.uses_examples}
        return data | added | {"missing": row.missing()}


def listing_checks(methodology: Methodology, day: date) -> Report:
    """Every security in the methodology's scope that is in a quotation list or applying for one.

    Raises `Refused` if no version is in force.
    """
    version = version_on(methodology, day)
    applying_for = {
        pk: listing.applying_for
        for pk, listing in listings_on(day).items()
        if listing.applying_for or listing.level in (*QUOTATION_LISTS, ListingLevel.APPLICANT)
    }
    listed = Security.objects.filter(pk__in=applying_for).select_related("issuer", "represents")
    securities = [security for security, out_of_scope in scope_notes(version, day, listed).items() if not out_of_scope]
    classes = _classes_by_issuer(day, {(security.represents or security).issuer_id for security in securities})
    listings, values = admissions_of(applying_for), _values(methodology, day)
    thresholds = [record.thresholds() for record in ListingThreshold.objects.all()]
    checker = Checker(day, thresholds, _counts_from(methodology))
    rows = []
    for security in securities:
        shares = security.represents or security
        candidate = Candidate(
            shares=shares.code,
            preferred=shares.type == SecurityType.PREFERRED,
            classes=classes[shares.issuer_id] if shares.type in SHARE_TYPES else (),
            listings=listings[security.pk],
            values=list((values[security.pk] | values[shares.pk]).values()),
        )
        rows.append(Row(security, applying_for[security.pk], checker.check(candidate)))
    in_force = filter(None, (checker.thresholds_on(day, level) for level in QUOTATION_LISTS))
    return Report(day, version, rows, any(each.is_example for each in in_force))


def _values(methodology: Methodology, day: date) -> defaultdict[int, dict[date, Value]]:
    """Each security's values by their first day, with the corrections that were approved by `day` in their place."""
    values: defaultdict[int, dict[date, Value]] = defaultdict(dict)
    approved = Coefficient.objects.filter(methodology=methodology, approved_on__lte=day).newest_first()
    for pk, value, stands_from, approved_on in approved.values_list("security", "value", "stands_from", "approved_on"):
        values[pk].setdefault(stands_from, Value(value, stands_from, approved_on))
    return values


def _counts_from(methodology: Methodology) -> date:
    """The version of the very first value decides, so that a later one does not rewrite the past."""
    first = methodology.coefficients.select_related("assessment__version").order_by("stands_from", "id").first()
    if first is None or not first.assessment.version.first_values_wait:
        return date.min
    return first.assessment.version.timetable().next_review_date(first.stands_from)


def _classes_by_issuer(day: date, issuer_ids: Collection[int | None]) -> defaultdict[int | None, list[ShareClass]]:
    home = Quote.objects.filter(Q(market_price2__gt=0) | Q(close__gt=0), venue=HOME_VENUE, date__lte=day)
    priced = on_trading_days(home, trading_calendar())
    latest = Subquery(priced.filter(security=OuterRef("pk")).order_by("-date").values("pk")[:1])
    shares = Security.objects.filter(issuer__in=list(filter(None, issuer_ids)), type__in=SHARE_TYPES)
    quotes = Quote.objects.filter(pk__in=shares.annotate(quote=latest).values("quote"))
    prices = {
        pk: Price(quoted_on, market_price or close)  # type: ignore[arg-type]  # the filter holds one of them
        for pk, quoted_on, market_price, close in quotes.values_list("security", "date", "market_price2", "close")
    }
    stated = ShareCount.objects.filter(security__in=shares, valid_from__lte=day).order_by("valid_from")
    counts = {count.security_id: Count(count.valid_from, count.issued) for count in stated}
    splits = splits_through(day, [share.pk for share in shares])
    classes = defaultdict(list)
    for share in shares:
        facts = (counts.get(share.pk), prices.get(share.pk), splits[share.pk])
        classes[share.issuer_id].append(ShareClass(share.code, *facts, share.currency))
    return classes
