"""Filters by thousands of ids at once."""

from collections.abc import Collection

from django.db.models.expressions import RawSQL

_FEW = 20


def among(ids: Collection[int]) -> Collection[int] | RawSQL:
    """Return ids for an `__in` lookup. Many go as one array, since each parameter costs more than reading its row."""
    if len(ids) < _FEW:
        return list(ids)
    return RawSQL("SELECT unnest(%s::bigint[])", [f"{{{','.join(map(str, ids))}}}"])
