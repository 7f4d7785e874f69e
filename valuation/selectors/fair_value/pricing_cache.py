"""Lets the checks of one batch share a date's reading of the fund, for as long as it cannot be stale.

PostgreSQL's snapshot names every transaction that has ended, so after anyone else's commit the date is read anew.
It does not show the batch's own writes: whatever shares a reading must itself change no fact.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from functools import lru_cache
from weakref import WeakKeyDictionary

from django.db import connection

from market.models import Security
from valuation.engine.fair_value.result import FairValue
from valuation.selectors.fair_value.pricing import Pricing

_shared: ContextVar[Callable[[date, str], Pricing] | None] = ContextVar("shared_pricing", default=None)
_values: WeakKeyDictionary[Pricing, dict[str, FairValue]] = WeakKeyDictionary()


@contextmanager
def cached_pricing() -> Iterator[None]:
    """Share a date's pricing within the block.

    Only the last is kept: it holds the whole fund, and a date's NAVs come one after another.
    """
    token = _shared.set(lru_cache(1)(lambda day, snapshot: Pricing(day, thorough=True)))
    try:
        yield
    finally:
        _shared.reset(token)


def pricing_on(day: date) -> Pricing:
    """Return a date's thorough pricing: the shared one inside `cached_pricing`, and otherwise a fresh one."""
    shared = _shared.get()
    return shared(day, _snapshot()) if shared else Pricing(day, thorough=True)


def values_once(pricing: Pricing, securities: Collection[Security]) -> Mapping[str, FairValue]:
    """Return securities' fair values by code. Those that this pricing has given before are not worked out again."""
    known = _values.setdefault(pricing, {})
    if new := [each for each in securities if each.code not in known]:
        known.update({each.security.code: each.result for each in pricing.value(new)})
    return {each.code: known[each.code] for each in securities}


def _snapshot() -> str:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_current_snapshot()::text")
        return str(cursor.fetchone()[0])
