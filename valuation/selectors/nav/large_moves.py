"""Which of a NAV's holdings have moved far in value."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.db.models import QuerySet

from core.db.lookups import among
from valuation.models import Concern, Nav, Valuation


def large_moves(navs: QuerySet[Nav]) -> Iterator[tuple[Nav, list[str]]]:
    """Yield each NAV that rests on fair values with a large move, and those securities' codes."""
    by_date = defaultdict[date, list[Nav]](list)
    for nav in navs.only("proposal", "date", "valuations"):
        by_date[nav.date].append(nav)
    for day, of_day in by_date.items():
        held = Valuation.objects.filter(pk__in=among({pk for nav in of_day for pk in nav.valuations.values()}))
        moved = set(held.unsteady(day).with_previous().concerning(Concern.MOVE).values_list("pk", flat=True))
        for nav in of_day:
            if codes := sorted(code for code, pk in nav.valuations.items() if pk in moved):
                yield nav, codes
