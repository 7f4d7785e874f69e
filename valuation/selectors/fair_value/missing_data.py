"""Which securities lack their history, or the day's bids and offers, though the exchange's day is quoted."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import cache

from django.db.models import OuterRef, QuerySet, Subquery

from core.db.lookups import among
from market.engine.enums import ADMITTED_LEVELS, DEBT_TYPES, HOME_VENUE, ListingLevel
from market.models import Listing, Quote, Security
from valuation.engine.fair_value.facts import Facts, MissingData
from valuation.engine.fair_value.market_day import Day


def note_missing_data(facts: Mapping[int, Facts], day: Day) -> dict[int, Facts]:
    """Return the facts by id, each with what is not loaded for it. Shares and bonds come in files of their own."""
    rules, last = day.rules, day.market.trading_day
    windows = {
        True: day.market.window(max(rules.activity.days, rules.bond_lookback)),
        False: day.market.window(max(rules.activity.days, rules.share_lookback + rules.adjusted_days)),
    }
    in_hand = {each.is_bond for each in facts.values()}
    unloaded = {kind: _days_unloaded(windows[kind], facts.values(), of_bonds=kind) for kind in in_hand}
    bid = _days_by_market(Quote.objects.with_bids().filter(venue=HOME_VENUE, date=last))
    listings = Listing.objects.filter(security__in=among(facts), valid_from__lte=day.date)
    levels = dict(listings.order_by("valid_from").values_list("security", "level"))  # the latest stays

    @cache
    def days_lacking(first: date | None, is_bond: bool, is_admitted: bool) -> list[date]:
        gaps = unloaded[is_bond] if is_admitted else ()
        return [one for one in windows[is_bond] if first is None or one < first or one in gaps]

    found = dict(facts)
    for pk, first in _first_results(facts, windows, day.date).items():
        each, level = facts[pk], levels.get(pk)
        is_bond, is_admitted = each.is_bond, level in ADMITTED_LEVELS
        days = _since_issue(days_lacking(first, is_bond, is_admitted), each)
        if level in (ListingLevel.NONE, ListingLevel.APPLICANT) or each.is_unlisted:
            days = ()
        quote = each.quote(HOME_VENUE, last)
        lacks_bids = bool(quote and quote.market_price2) and (last, is_bond) not in bid
        if days or lacks_bids:
            found[pk] = replace(each, unloaded=MissingData(days, lacks_bids, is_admitted or HOME_VENUE in each.quotes))
    return found


def _first_results(
    facts: Mapping[int, Facts], windows: Mapping[bool, Sequence[date]], through: date
) -> dict[int, date | None]:
    """Return by id the first day with results at home, or any such day that is no later than the window's first."""
    found: dict[int, date | None] = {}
    for pk, each in facts.items():
        quotes = each.quotes.get(HOME_VENUE)
        if quotes and quotes[0].market_price2 and quotes[0].date <= windows[each.is_bond][0]:
            found[pk] = quotes[0].date
    own = Quote.objects.of_main_boards().filter(security=OuterRef("pk"), date__lte=through).order_by("date")
    others = Security.objects.filter(pk__in=among(facts.keys() - found.keys())).order_by()
    return found | dict(others.values_list("pk", Subquery(own.values("date")[:1])))


def _days_unloaded(days: Iterable[date], facts: Iterable[Facts], *, of_bonds: bool) -> set[date]:
    """Return the days on which no bond, or nothing but bonds, has results. The facts in hand settle nearly all."""
    doubtful = set(days)
    for each in facts:
        if not doubtful:
            return doubtful
        if each.is_bond == of_bonds:
            doubtful -= {quote.date for quote in each.quotes.get(HOME_VENUE, ()) if quote.market_price2}
    loaded = _days_by_market(Quote.objects.of_main_boards().filter(date__in=doubtful))
    return {day for day in doubtful if (day, of_bonds) not in loaded}


def _days_by_market(quotes: QuerySet[Quote]) -> set[tuple[date, bool]]:
    """Return each day of the quotes, with whether they are of bonds."""
    return {(day, kind in DEBT_TYPES) for day, kind in quotes.values_list("date", "security__type").distinct()}


def _since_issue(days: list[date], facts: Facts) -> tuple[date, ...]:
    starts = [payment.start for payment in facts.bond.payments if payment.start] if days and facts.bond else []
    issued = min(starts, default=date.min)
    return tuple([day for day in days if day >= issued])
