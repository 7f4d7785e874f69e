"""Filters by thousands of ids or codes at once."""

import json
from collections.abc import Collection

from django.db.models.expressions import RawSQL

_FEW = 20


def among(ids: Collection[int]) -> Collection[int] | RawSQL:
    """Return ids for an `__in` lookup. Many go as one array, since each parameter costs more than reading its row."""
    if len(ids) < _FEW:
        return list(ids)
    return RawSQL("SELECT unnest(%s::bigint[])", [f"{{{','.join(map(str, ids))}}}"])


def among_codes(codes: Collection[str]) -> Collection[str] | RawSQL:
    """Return codes for an `__in` lookup, as `among` does ids."""
    if len(codes) < _FEW:
        return list(codes)
    return RawSQL("SELECT json_array_elements_text(%s::json)", [json.dumps(list(codes), ensure_ascii=False)])
