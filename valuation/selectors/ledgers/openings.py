"""The stored month-end openings that still hold."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, F, Max, OuterRef, Q

from market.engine.enums import EventType
from market.models import Event
from valuation.engine.rules import Rules
from valuation.models import StoredOpening
from valuation.selectors.ledgers.fingerprints import changes_behind, fingerprints_of, methods_of


@dataclass(frozen=True)
class MonthEnd:
    """By portfolio id, the latest stored opening if it holds, and the fingerprint of a month end that is `missing`."""

    standing: dict[int, StoredOpening]
    missing: dict[int, str]


def openings_at(
    month_end: date, portfolio_ids: Collection[int], rules: Rules, at_cost: Collection[str], *, thorough: bool
) -> MonthEnd:
    """Check the portfolios' latest openings through a month end.

    One stands if the journal shows no change behind it, or else if its facts give the same digest, which takes reading
    them all. To be `thorough` is to read them in any case.
    """
    stored = StoredOpening.objects.filter(portfolio__in=portfolio_ids, date__lte=month_end)
    newest = stored.order_by("portfolio_id", "-date").distinct("portfolio_id").values("pk")
    reached = Exists(changes_behind(OuterRef("position"), OuterRef("portfolio"), OuterRef("date")))
    latest = {
        (each.portfolio_id, each.date): each for each in stored.filter(pk__in=newest).annotate(is_reached=reached)
    }
    closings = {(pk, month_end) for pk in portfolio_ids} | latest.keys()
    methods = {} if thorough else methods_of(latest, rules, at_cost)
    untouched = {
        key
        for key, method in methods.items()
        if latest[key].fingerprint.startswith(method) and not latest[key].is_reached
    }
    now = fingerprints_of(closings - untouched, rules, at_cost) if closings - untouched else {}
    standing = {key: each for key, each in latest.items() if key in untouched or each.fingerprint == now[key]}
    return MonthEnd(
        {pk: each for (pk, _day), each in standing.items()},
        {pk: now[pk, day] for pk, day in closings - standing.keys() if day == month_end},
    )


def gaps_left_by_calls(day: date) -> list[tuple[date, date]]:
    """Return the last scheduled payment and the call of each bond that has been called after its schedule ends.

    The coupon between them is missed only from the day of the call, so books closed in between differ by the day on
    which they are read. Such an opening is neither stored nor used.
    """
    calls = Event.objects.filter(type=EventType.CALL, date__lte=day)
    ended = calls.annotate(last=Max("security__cashflows__date", filter=Q(security__cashflows__offer="")))
    return list(ended.filter(last__lt=F("date")).values_list("last", "date"))
