"""Prepares a caller's bond as a stored one is prepared."""

from dataclasses import replace
from operator import attrgetter

from market.engine.bonds import Bond, resolve_schedule
from market.engine.schedule_checks import with_flaws


def checked(bond: Bond | None) -> Bond | None:
    """Return the bond with its schedule in order and its flaws found, so that a partial one gives no figure."""
    if bond is None:
        return None
    offers = tuple(sorted(bond.offers, key=attrgetter("date")))
    return with_flaws(replace(bond, payments=resolve_schedule(bond.payments), offers=offers))
