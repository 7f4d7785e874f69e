"""Records how far into the journal of changes a calculation has read."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from market.models import FactChange
from valuation.engine.nav.editions import CURRENT
from valuation.models import Nav, NavCheckpoint, ValuationCheckpoint
from valuation.selectors.freshness import stale_navs


def mark_navs(navs: Iterable[Nav], position: int) -> None:
    """Record that these NAVs were struck from, or compared with, facts read after a position was taken."""
    NavCheckpoint.objects.bulk_create(
        [NavCheckpoint(nav_id=pk, position=position, edition=CURRENT) for pk in sorted(nav.pk for nav in navs)],
        update_conflicts=True,
        unique_fields=["nav"],
        update_fields=["position", "edition"],
    )


def mark_day(day: date, position: int) -> None:
    ValuationCheckpoint.objects.update_or_create(date=day, defaults={"position": position})


@transaction.atomic
def advance(navs: QuerySet[Nav]) -> None:
    """Move the checkpoints of those that are not stale to the journal's end, so that pages have less of it to read."""
    position = FactChange.objects.position()
    fresh = navs.exclude(pk__in=stale_navs(navs).values("pk")).values("pk")
    behind = NavCheckpoint.objects.filter(nav__in=fresh, position__lt=position).select_for_update(skip_locked=True)
    NavCheckpoint.objects.filter(pk__in=behind.values("pk")).update(position=position)
