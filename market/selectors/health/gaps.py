"""Finds the trading days that lack a figure."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby

from django.contrib.postgres.aggregates import ArrayAgg
from django.db.models import Min, Q
from django.utils.translation import gettext as _

from core.presentation.formatting import day as shown
from market.engine.bonds import Bond
from market.engine.calendar import ONE_DAY, Calendar, days_between
from market.engine.enums import ADMITTED_LEVELS, DEBT_TYPES, DOLLAR, HOME_VENUE, ROUBLE
from market.models import CurveDay, FxRate, Indicator, Listing, Quote, Security
from market.selectors.health.report import DataProblem, ProblemType
from market.selectors.inputs import listings_on

# An indicator that has been silent for longer than this before the period is taken to have ended.
IN_USE = timedelta(days=90)
MOST_SPANS = 6


def unknown_years(calendar: Calendar, first: date, last: date) -> Iterator[DataProblem]:
    """Yield a problem for each year whose transfers of days off are not known."""
    for year in range(first.year, last.year + 1):
        if not calendar.knows(year):
            yield DataProblem(
                ProblemType.CALENDAR, str(year), _("The transfers of days off in this year are not known.")
            )


def in_quotes(
    days: Sequence[date], securities: Mapping[int, Security], bonds: Mapping[int, Bond]
) -> Iterator[DataProblem]:
    """Yield the days with no quotes at all, and then what each admitted security lacks on the others."""
    quotes = Quote.objects.of_main_boards().filter(date__range=(days[0], days[-1]))
    loaded = set(quotes.values_list("date", flat=True).distinct())
    yield from _gap(ProblemType.QUOTES, HOME_VENUE, days, loaded)
    admitted = [pk for pk, listing in listings_on(days[-1]).items() if listing.level in ADMITTED_LEVELS]
    quoted = dict(quotes.filter(security__in=admitted).values_list("security").annotate(days=ArrayAgg("date")))
    listings = Listing.objects.filter(security__in=admitted, level__in=ADMITTED_LEVELS)
    for pk, since in listings.values_list("security").annotate(since=Min("valid_from")).order_by("security__code"):
        until = (bonds[pk].maturity if pk in bonds else None) or date.max
        due = [day for day in days if day in loaded and since <= day < until]
        yield from _gap(ProblemType.QUOTES, securities[pk].code, due, set(quoted.get(pk, ())), securities[pk])


def in_bids(days: Sequence[date]) -> Iterator[DataProblem]:
    """Yield the days on which shares, or bonds, have prices but no bids or offers. Each has a snapshot of its own."""
    home = Quote.objects.filter(venue=HOME_VENUE, date__range=(days[0], days[-1]))
    is_bond = Q(security__type__in=DEBT_TYPES)
    for market, own in ((_("Shares"), home.exclude(is_bond)), (_("Bonds"), home.filter(is_bond))):
        priced = set(own.filter(market_price2__gt=0).values_list("date", flat=True).distinct())
        bid = set(own.with_bids().values_list("date", flat=True).distinct())
        for finding in _gap(ProblemType.BIDS, HOME_VENUE, [day for day in days if day in priced], bid):
            yield replace(finding, text=f"{market}. {finding.text}")


def in_curve(days: Sequence[date], securities: Collection[Security]) -> Iterator[DataProblem]:
    """Yield the days with no yield curve, if there are bonds or any curve at all."""
    if CurveDay.objects.exists() or any(security.is_bond for security in securities):
        loaded = CurveDay.objects.filter(date__range=(days[0], days[-1])).values_list("date", flat=True)
        yield from _gap(ProblemType.CURVE, HOME_VENUE, days, set(loaded))


def in_rates(days: Sequence[date], securities: Collection[Security], calendar: Calendar) -> Iterator[DataProblem]:
    """Yield the days on which a currency in use has no rate.

    The bank dates a rate by the day after it was set, so Saturday's serves for Monday.
    """
    in_use = {security.currency for security in securities} - {ROUBLE}
    covered: defaultdict[str, set[date]] = defaultdict(set)
    rates = FxRate.objects.filter(date__range=(calendar.add_working_days(days[0], -1) + ONE_DAY, days[-1]))
    for currency, against, dated in rates.values_list("currency", "against", "date"):
        if against == ROUBLE or DOLLAR in (currency, against):
            priced = against if currency == DOLLAR and against != ROUBLE else currency
            covered[priced].update(days_between(dated, calendar.add_working_days(dated - ONE_DAY, 1)))
            if against != ROUBLE and priced in in_use:
                in_use.add(DOLLAR)
    for currency in sorted(in_use):
        yield from _gap(ProblemType.RATES, currency, days, covered[currency])


def in_indicators(days: Sequence[date]) -> Iterator[DataProblem]:
    """Yield the days that each daily indicator lacks.

    One is daily if most of its values follow one of the day before.
    """
    recent = Indicator.objects.filter(date__range=(days[0] - IN_USE, days[-1]))
    for code, dates in recent.values_list("code").annotate(days=ArrayAgg("date")).order_by("code"):
        loaded = set(dates)
        if 2 * sum(day - ONE_DAY in loaded for day in loaded) >= len(loaded):
            yield from _gap(ProblemType.INDICATORS, code, days, loaded)


def _gap(
    kind: ProblemType, subject: str, due: Sequence[date], loaded: set[date], security: Security | None = None
) -> Iterator[DataProblem]:
    runs = [list(run) for is_loaded, run in groupby(due, loaded.__contains__) if not is_loaded]
    if missing := [day for run in runs for day in run]:
        spans = [shown(run[0]) if len(run) == 1 else f"{shown(run[0])} – {shown(run[-1])}" for run in runs]
        listed = ", ".join(spans[:MOST_SPANS]) + (", …" if spans[MOST_SPANS:] else "")
        text = _("Trading days missing: %(count)s (%(days)s).") % {"count": len(missing), "days": listed}
        yield DataProblem(kind, subject, text, missing, security)
