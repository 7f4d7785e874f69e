"""Builds many frozen records at once."""

from collections import deque
from collections.abc import Sequence
from dataclasses import fields
from itertools import repeat
from typing import Any, TypeVar

R = TypeVar("R")


def from_columns(kind: type[R], *columns: Sequence[Any]) -> list[R]:
    """Return what `map(kind, *columns)` would, for a dataclass with slots, given a column for each of its fields.

    A frozen class's own `__init__` takes three times as long.
    """
    if hasattr(kind, "__post_init__") or len(set(map(len, columns))) != 1:
        raise ValueError(f"{kind.__name__} cannot be built from these columns.")
    records = list(map(object.__new__, repeat(kind, len(columns[0]))))
    for field, column in zip(fields(kind), columns, strict=True):  # type: ignore[arg-type]
        deque(map(getattr(kind, field.name).__set__, records, column), maxlen=0)
    return records
