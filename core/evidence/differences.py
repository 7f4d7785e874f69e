"""Compares JSON values."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

ABSENT = object()
_SHOWN = 80


class JsonDifference(NamedTuple):
    path: str
    stated: Any
    found: Any


def differences(stated: Any, found: Any, path: str = "$") -> Iterator[JsonDifference]:
    """Yield the differences between two JSON values, each at its deepest path."""
    if isinstance(stated, dict) and isinstance(found, dict):
        for key in sorted(stated.keys() | found.keys()):
            yield from differences(stated.get(key, ABSENT), found.get(key, ABSENT), f"{path}.{key}")
    elif isinstance(stated, list | tuple) and isinstance(found, list | tuple):
        for at in range(max(len(stated), len(found))):
            one, other = (each[at] if at < len(each) else ABSENT for each in (stated, found))
            yield from differences(one, other, f"{path}[{at}]")
    elif stated != found:
        yield JsonDifference(path, stated, found)


def shown(value: Any) -> str:
    text = "—" if value is ABSENT else json.dumps(value, ensure_ascii=False)
    return text if len(text) <= _SHOWN else text[:_SHOWN] + "…"
