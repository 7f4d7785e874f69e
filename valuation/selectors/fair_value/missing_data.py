"""Which securities lack their history, or the day's bids and offers, though the exchange's day is quoted."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from django.db.models import OuterRef, QuerySet, Subquery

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
    results = Quote.objects.of_main_boards()
    loaded = _days_by_market(results.filter(date__in={*windows[True], *windows[False]}))
    bid = _days_by_market(Quote.objects.with_bids().filter(venue=HOME_VENUE, date=last))
    listed = Listing.objects.filter(security=OuterRef("pk"), valid_from__lte=day.date).order_by("-valid_from")
    own = results.filter(security=OuterRef("pk"), date__lte=day.date).order_by("date")
    rows = Security.objects.filter(pk__in=facts).values_list(
        "pk", Subquery(listed.values("level")[:1]), Subquery(own.values("date")[:1])
    )
    found = dict(facts)
    for pk, level, first in rows:
        each, is_admitted = facts[pk], level in ADMITTED_LEVELS
        days = tuple(
            one
            for one in windows[each.is_bond]
            if one >= _issued_on(each)
            and (one < (first or date.max) or (is_admitted and (one, each.is_bond) not in loaded))
        )
        if level in (ListingLevel.NONE, ListingLevel.APPLICANT) or each.is_unlisted:
            days = ()
        quote = each.quote(HOME_VENUE, last)
        lacks_bids = bool(quote and quote.market_price2) and (last, each.is_bond) not in bid
        if days or lacks_bids:
            found[pk] = replace(each, unloaded=MissingData(days, lacks_bids, is_admitted or HOME_VENUE in each.quotes))
    return found


def _days_by_market(quotes: QuerySet[Quote]) -> set[tuple[date, bool]]:
    """Return each day of the quotes, with whether they are of bonds."""
    return {(day, kind in DEBT_TYPES) for day, kind in quotes.values_list("date", "security__type").distinct()}


def _issued_on(facts: Facts) -> date:
    starts = [payment.start for payment in facts.bond.payments if payment.start] if facts.bond else []
    return min(starts, default=date.min)
