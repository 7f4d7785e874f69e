"""Reads the calls and conversions that end securities."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal

from core.db.lookups import among
from market.engine.bonds import Bond
from market.engine.calls import Call, called
from market.engine.conversions import Conversion
from market.engine.enums import EventType, SecurityType
from market.models import Event, Security
from market.selectors.inputs import bonds_of


def bonds_on(day: date, securities: Iterable[Security]) -> dict[int, Bond]:
    """Return, by id, the bonds' schedules as they stand on a day: one that has been called ends at its call."""
    bonds = bonds_of(securities)
    calls = Event.objects.filter(type=EventType.CALL, security__in=among(bonds), date__lte=day)
    for pk, dated, price in calls.values_list("security", "date", "value"):
        bonds[pk] = called(bonds[pk], Call(dated, price or Decimal(100)))
    return bonds


def conversions_through(day: date) -> list[Conversion]:
    """Return the conversions that have taken effect by a day, oldest first."""
    events = Event.objects.filter(type=EventType.CONVERSION, date__lte=day).order_by("date", "security__code")
    columns = ("date", "security__code", "successor__code", "value", "fraction_price", "until")
    return [
        Conversion(*terms, keeps_fractions=kind == SecurityType.FUND_UNIT)  # type: ignore[misc]
        for kind, *terms in events.values_list("successor__type", *columns)
    ]


def conversions_into(day: date, days_back: int) -> defaultdict[int | None, list[Event]]:
    """Return the conversions of a day and of so many before it, by the new security's id."""
    recent = Event.objects.filter(type=EventType.CONVERSION, date__range=(day - timedelta(days_back), day))
    found = defaultdict(list)
    for each in recent.order_by("-date", "security__code"):
        found[each.successor_id].append(each)
    return found


def with_successors(codes: Collection[str], conversions: Sequence[Conversion]) -> set[str]:
    """Return some securities' codes, and those of all that they have become. The conversions are oldest first."""
    found = set(codes)
    for each in conversions:
        if each.source in found:
            found.add(each.successor)
    return found


def predecessors_of(codes: Collection[str], conversions: Sequence[Conversion]) -> set[str]:
    """Return the codes of all the securities that have become any of these. The conversions are oldest first."""
    found: set[str] = set()
    for each in reversed(conversions):
        if each.successor in codes or each.successor in found:
            found.add(each.source)
    return found
