"""The home exchange's quotes as the indices read them: from the rows or, for a long history, from their packs."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import compress
from typing import Any, cast

import psycopg
from django.contrib.postgres.aggregates import ArrayAgg
from django.db import connection
from django.db.models import F, OuterRef, Subquery
from django.db.models.functions import Coalesce

from core.db.lookups import among
from core.engine.dates import Series
from core.engine.decimals import ZERO
from core.engine.lazy import np
from indices.engine.packed import Packed, Unpacker
from indices.engine.rules import PriceKind
from indices.models import QuotePack
from market.engine.calendar import Calendar, days_between
from market.engine.enums import HOME_VENUE
from market.models import Quote, Security
from market.selectors.inputs import days_quoted, on_trading_days, series_by

TURNOVER, ACCRUED = "turnover", "accrued"
FIGURES = (*PriceKind, TURNOVER, ACCRUED)

BySecurity = defaultdict[int, Series[Decimal]]
_NO_PRICES: Series[Decimal] = Series()


@dataclass(frozen=True)
class Quotes:
    """Each figure by the security's id, and the days that have any quotes.

    Prices are those of trading days, with the last one before the span. Turnover includes negotiated deals.
    """

    figures: Mapping[str, BySecurity]
    quoted: frozenset[date]


def quotes_from_rows(
    ids: Collection[int], kinds: Collection[PriceKind], calendar: Calendar, first: date, last: date
) -> Quotes:
    """Read a span's quotes, each figure just as it is stored."""
    figures = figures_of(ids, [*kinds, TURNOVER, ACCRUED], first, last, _closed(calendar, first, last))
    for kind in kinds:
        for pk, before in _last_prices_before(ids, kind, calendar, first).items():
            own = figures[kind][pk]
            figures[kind][pk] = Series(before.days + own.days, before.values + own.values)
    return Quotes(figures, frozenset(days_quoted(days_between(first, last))))


def quotes_from_packs(
    ids: Collection[int], kinds: Collection[PriceKind], calendar: Calendar, first: date, last: date
) -> Quotes:
    """Read the same as `quotes_from_rows`, but for trailing zeros. Rows supply only what has no sound pack."""
    names = [*kinds, TURNOVER, ACCRUED]
    packs, through = _packs(ids, names, first, last)
    packed_ids = {pk for pk, _name in packs}
    if not packed_ids:
        return quotes_from_rows(ids, kinds, calendar, first, last)
    closed, unpacker = _closed(calendar, first, last), Unpacker(first, last)
    after = figures_of(packed_ids, names, through + date.resolution, last, closed)
    rest = quotes_from_rows(set(ids) - packed_ids, kinds, calendar, first, last) if set(ids) - packed_ids else None
    figures = rest.figures if rest else {name: BySecurity(Series) for name in names}
    is_open = np.array([day not in closed for day in unpacker.days])
    is_priced = np.zeros_like(is_open)
    before = {kind: _last_prices_before(packed_ids, kind, calendar, first) for kind in kinds}
    for (pk, name), stored in packs.items():
        packed, opening = stored, _NO_PRICES
        if name in kinds:
            offsets = stored.ordinals - unpacker.start
            is_priced[offsets] = True
            packed, opening = stored[is_open[offsets]], before[PriceKind(name)][pk]
        figures[name][pk] = unpacker.series(opening, packed, after[name][pk])
    if rest:
        return Quotes(figures, rest.quoted)
    return Quotes(figures, frozenset([*unpacker.days[is_priced], *days_quoted(unpacker.days[~is_priced].tolist())]))


def figures_of(
    ids: Collection[int], names: Collection[str], first: date, last: date, closed: Collection[date] = ()
) -> dict[str, BySecurity]:
    """Return the figures that rows state. A price or a turnover of zero is none, and so is a closed day's price."""
    turnover_in_all = Coalesce("turnover", ZERO) + Coalesce("negotiated_turnover", ZERO)
    columns = {str(name): turnover_in_all if name == TURNOVER else F(name) for name in ("date", *names)}
    # One row of arrays for each security: a back-test reads half a million quotes, and a row each costs far more.
    arrays = {f"each_{name}": ArrayAgg(column, order_by="date") for name, column in columns.items()}
    within = Quote.objects.filter(venue=HOME_VENUE, security__in=among(ids), date__range=(first, last))
    figures = {name: BySecurity(Series) for name in names}
    for row in cast("Iterable[dict[str, Any]]", within.values("security").annotate(**arrays)):
        days = row["each_date"]
        for name, series in figures.items():
            stated = wanted = row[f"each_{name}"]
            if name == ACCRUED:
                wanted = [each is not None for each in stated]
            elif name != TURNOVER:
                wanted = [price and day not in closed for day, price in zip(days, stated, strict=True)]
            series[row["security"]] = Series(tuple(compress(days, wanted)), tuple(compress(stated, wanted)))
    return figures


def _closed(calendar: Calendar, first: date, last: date) -> frozenset[date]:
    return frozenset(day for day in days_between(first, last) if not calendar.is_trading(day))


def _last_prices_before(ids: Collection[int], kind: PriceKind, calendar: Calendar, first: date) -> BySecurity:
    home = Quote.objects.filter(venue=HOME_VENUE)
    earlier = on_trading_days(home, calendar).filter(date__lt=first, **{f"{kind}__gt": 0})
    latest = Subquery(earlier.filter(security=OuterRef("pk")).order_by("-date").values("pk")[:1])
    carried = Quote.objects.filter(pk__in=Security.objects.filter(pk__in=among(ids)).values(quote=latest))
    return series_by(carried.values_list("security", "date", F(kind)))


def _packs(
    ids: Collection[int], names: Collection[str], first: date, last: date
) -> tuple[dict[tuple[int, str], Packed], date]:
    """Return the sound part of each pack within a span, by security and figure, and the day on which they end."""
    through = QuotePack.objects.sound_through()
    if through is None or through < first or not ids:
        return {}, last
    through = min(through, last)
    chosen = QuotePack.objects.filter(security_id__in=ids, figure__in=map(str, names))
    query = chosen.values_list("security_id", "figure", "first_day", "days", "units", "places").query
    packs = {}
    # Django's own cursor would have megabytes sent as hexadecimal text.
    with connection.wrap_database_errors, psycopg.Cursor(connection.connection) as cursor:
        for pk, name, *stored in cursor.execute(*query.sql_with_params(), binary=True):
            packed = Packed.from_bytes(*stored)
            packs[pk, name] = packed[slice(*packed.ordinals.searchsorted([first.toordinal(), through.toordinal() + 1]))]
    return packs, through
