"""Looks up stored bases."""

from dataclasses import replace

from indices.engine import bases as engine
from indices.models import Base, Index
from indices.selectors import inputs


def base_in_force(index: Index, base: engine.Base) -> tuple[Base | None, bool]:
    """Return the base that stands for the same first day, and whether it has the same figures."""
    standing = Base.objects.filter(index=index, first_day=base.first_day).standing().first()
    if standing is None:
        return None, False
    stored = inputs.engine_bases([standing])[standing.pk]
    return standing, replace(stored, members=base.members) == base and set(stored.members) == set(base.members)


def was_approved_ahead(base: Base) -> bool:
    """Say whether a base was approved before its first day."""
    return base.first_day > (base.proposal.approved_on or base.first_day)
