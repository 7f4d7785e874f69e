"""Gathers market data as of a date, for the engines."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date
from typing import TypeVar

from django.db import connection
from django.db.models import Max, Min, Q, QuerySet
from django.db.models.expressions import RawSQL

from core.db import lookups
from core.db.figures import columns_by
from core.db.reading import once_per_reading
from core.engine.dates import Series
from core.engine.decimals import ZERO
from market.engine.bonds import Bond, Offer, Payment, resolve_schedule
from market.engine.calendar import CLOSURES, Calendar, days_between, is_weekend, worked_weekends
from market.engine.curve import Curve
from market.engine.enums import HOME_VENUE, Agency, DayCount, DebtCurrency, EventType, OfferKind
from market.engine.fx import ExchangeRate, ExchangeRates
from market.engine.ratings import EXPECTED, AgencyRating, RatingHistory, with_scales_apart
from market.engine.schedule_checks import with_flaws
from market.engine.splits import Split
from market.models import CalendarDay, CashFlow, CurveDay, Event, FxRate, IndexedFace, Listing, Quote, Rating, Security

K = TypeVar("K")
V = TypeVar("V")


@once_per_reading
def load_calendar() -> Calendar:
    """Return the calendar of working days only. `trading_calendar` knows trading days too."""
    rows = CalendarDay.objects.filter(venue=HOME_VENUE).values_list("date", "working")
    return Calendar(working={day: working for day, working in rows if working is not None})


@once_per_reading
def trading_calendar() -> Calendar:
    """Return the calendar with its trading days. A built-in closure gives way to a row, or to that day's results."""
    calendar = load_calendar()
    span = Quote.objects.to_date().aggregate(first=Min("date"), last=Max("date"))
    days = days_between(span["first"], span["last"]) if span["first"] else ()
    weekdays_off = {day for day in days if not is_weekend(day) and not calendar.is_working(day)}
    quoted = frozenset(days_quoted([*weekdays_off, *CLOSURES]))
    closed = {day: False for day in CLOSURES if day not in quoted}
    return replace(calendar, trading=closed | trading_days_stated()[HOME_VENUE], quoted=quoted & weekdays_off)


def on_trading_days(quotes: QuerySet[Quote], calendar: Calendar) -> QuerySet[Quote]:
    """Narrow the home exchange's quotes to trading days.

    A weekday with results is one, unless the calendar has a row for it.
    """
    worked = [day for day in {*calendar.trading, *calendar.working, *worked_weekends()} if calendar.is_trading(day)]
    closed = [day for day, trading in calendar.trading.items() if not trading]
    return quotes.filter(Q(date__iso_week_day__lte=5) | Q(date__in=worked)).exclude(date__in=closed)


def days_quoted(days: Iterable[date]) -> set[date]:
    """Return those of the days for which the home exchange has results."""
    # One step in the index for each day, where DISTINCT would read every quote. An ordered range keeps the planner
    # from scanning the table for the first match, as it may for an equality.
    day = RawSQL("wanted.day", ())
    of_the_day = Quote.objects.of_main_boards().filter(date__gte=day, date__lte=day).order_by("date")
    sql, parameters = of_the_day.values("date")[:1].query.sql_with_params()
    query = f"SELECT day FROM unnest(%s::date[]) AS wanted (day) WHERE day = ({sql})"  # noqa: S608 - the ORM's own text
    with connection.cursor() as cursor:
        cursor.execute(query, [f"{{{','.join(map(date.isoformat, days))}}}", *parameters])
        return {found for (found,) in cursor.fetchall()}


def trading_days_stated() -> defaultdict[str, dict[date, bool]]:
    """Return, by venue, the days that the calendar marks as trading or not."""
    stated: defaultdict[str, dict[date, bool]] = defaultdict(dict)
    for venue, day, trading in CalendarDay.objects.exclude(trading=None).values_list("venue", "date", "trading"):
        stated[venue][day] = bool(trading)
    return stated


def splits_through(
    day: date, security_ids: Collection[int], among: QuerySet[Event] | None = None
) -> defaultdict[int, list[Split]]:
    """Return, by security id, the splits on or before a day: of all the events, or `among` some."""
    splits: defaultdict[int, list[Split]] = defaultdict(list)
    known = Event.objects.all() if among is None else among
    events = known.filter(type=EventType.SPLIT, security__in=lookups.among(security_ids), date__lte=day)
    for security_id, split_date, ratio in events.order_by("date").values_list("security", "date", "value"):
        splits[security_id].append(Split(split_date, ratio))  # type: ignore[arg-type]  # a constraint holds the value
    return splits


def listings_on(day: date, among: Iterable[Security] | None = None) -> dict[int, Listing]:
    """Return, by security id, the listing in force on a day: of all securities, or `among` some."""
    listings = Listing.objects.all() if among is None else Listing.objects.filter(security__in=among)
    latest = listings.filter(valid_from__lte=day).order_by("security_id", "-valid_from").distinct("security_id")
    return {listing.security_id: listing for listing in latest}


def bonds_of(securities: Iterable[Security]) -> dict[int, Bond]:
    """Return, by id, the checked schedules of those that are bonds and have a face."""
    faces = {security: security.face for security in securities if security.is_bond and security.face}
    rows = CashFlow.objects.filter(security__in=lookups.among([security.pk for security in faces]))
    payments, offers = _payments(rows.filter(offer="")), _offers(rows.exclude(offer=""))
    linked = IndexedFace.objects.filter(security__in=[security for security in faces if security.index_linked])
    indexed = series_by(linked.values_list("security", "date", "face"))
    return {
        security.pk: with_flaws(
            Bond(
                security.code,
                face,
                resolve_schedule(payments[security.pk]),
                tuple(offers[security.pk]),
                DayCount(security.day_count),
                security.index_linked,
                indexed[security.pk],
            )
        )
        for security, face in faces.items()
    }


def _payments(rows: QuerySet[CashFlow]) -> defaultdict[int, list[Payment]]:
    """Return the payments by bond, in no particular order."""
    columns = columns_by(rows, ["security"], ("date", "start", "rate", "coupon", "principal", "paid", "announced"))
    found = defaultdict(list)
    for (pk,), (days, starts, rates, coupons, principals, paid, announced) in columns.items():
        repaid = [each or ZERO for each in principals]
        found[pk] = list(map(Payment, days, starts, rates, coupons, repaid, paid, announced))
    return found


def _offers(rows: QuerySet[CashFlow]) -> defaultdict[int, list[Offer]]:
    found = defaultdict(list)
    in_order = rows.order_by("date", "pk").values_list("security", "date", "offer", "whole_issue", "cancelled")
    for pk, day, kind, whole_issue, cancelled in in_order:
        found[pk].append(Offer(day, OfferKind(kind), whole_issue, cancelled))
    return found


def series_by(rows: Iterable[tuple[K, date, V]]) -> defaultdict[K, Series[V]]:
    """Group rows of key, date and value into a series for each key."""
    grouped = defaultdict(list)
    for key, day, value in rows:
        grouped[key].append((day, value))
    return defaultdict(Series, {key: Series.of(pairs) for key, pairs in grouped.items()})


def curve_on(day: date) -> Curve | None:
    """Return the latest yield curve on or before a day, however old."""
    stored = CurveDay.objects.filter(date__lte=day).order_by("-date").first()
    return stored.curve() if stored else None


def rates_on(day: date) -> ExchangeRates:
    """Return the latest exchange rate of each pair on or before a day."""
    latest = (
        FxRate.objects.filter(date__lte=day).order_by("currency", "against", "-date").distinct("currency", "against")
    )
    return ExchangeRates(
        day, tuple(ExchangeRate(row.currency, row.against, row.date, row.per, row.rate) for row in latest)
    )


class RatingBook:
    """Every rating given through a day, other than expected ones, or `only` those that meet a condition."""

    def __init__(self, through: date, only: Q | None = None) -> None:
        self._of_entity: defaultdict[int | None, list[AgencyRating]] = defaultdict(list)
        self._of_security: defaultdict[int | None, list[AgencyRating]] = defaultdict(list)
        given = Rating.objects.filter(only or Q(), valid_from__lte=through).exclude(rating__in=EXPECTED)
        columns = ("entity", "security", "agency", "valid_from", "rating", "debt")
        for entity_id, security_id, agency, since, rating, debt in given.values_list(*columns):
            opinions = self._of_entity[entity_id] if entity_id else self._of_security[security_id]
            opinions.append(AgencyRating(Agency(agency), since, rating, DebtCurrency(debt)))

    def as_recorded(self, entity_id: int | None) -> tuple[AgencyRating, ...]:
        """Return an organisation's ratings with no debt inferred from their scales."""
        return tuple(self._of_entity.get(entity_id, ()))

    def of_entity(self, entity_id: int | None) -> tuple[AgencyRating, ...]:
        return with_scales_apart(self.as_recorded(entity_id))

    def of(self, security: Security) -> RatingHistory:
        own = with_scales_apart(self._of_security.get(security.pk, ()))
        return RatingHistory(own, self.of_entity(security.issuer_id), self.of_entity(security.guarantor_id))
