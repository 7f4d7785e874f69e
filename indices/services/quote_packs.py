"""Keeps the packed copy of the shares' quotes up to date."""

from datetime import date

from django.db import transaction
from django.utils import timezone

from core.db.locks import advisory_lock
from indices.engine.packed import Packed
from indices.models import QuotePack
from indices.selectors.quotes import FIGURES, figures_of
from market.engine.enums import SHARE_TYPES
from market.models import FactChange, Security


@transaction.atomic
def pack_quotes() -> None:
    """Pack the shares' quotes through the end of last month, unless their packs are still sound through that day."""
    advisory_lock("quote_packs")
    position = FactChange.objects.position()
    through = timezone.localdate().replace(day=1) - date.resolution
    packs = QuotePack.objects.all()
    if packs.sound_through() == through:
        packs.filter(position__lt=position).update(position=position)  # less of the journal for readers to search
        return
    packs.delete()
    for pk in Security.objects.filter(type__in=SHARE_TYPES).values_list("pk", flat=True):
        QuotePack.objects.bulk_create(_packs_of(pk, through, position))


def _packs_of(security_id: int, through: date, position: int) -> list[QuotePack]:
    """Return a pack for each of a security's figures, or none if it has no quotes or one has too many digits."""
    figures = {name: own[security_id] for name, own in figures_of([security_id], FIGURES, date.min, through).items()}
    first = min((series.days[0] for series in figures.values() if series.days), default=None)
    packs = []
    for name, series in figures.items():
        if first is None or (packed := Packed.of(series)) is None:
            return []
        days, units = packed.to_bytes(first)
        made = {"first_day": first, "through": through, "position": position}
        packs.append(
            QuotePack(security_id=security_id, figure=name, days=days, units=units, places=packed.places, **made)
        )
    return packs
