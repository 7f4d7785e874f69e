"""Frozen dataclasses as canonical JSON: the same content always gives the same bytes, and so the same hash.

`reference` is the plain way. The quick `writers` and `readers` leave to it whatever is not as its type declares, so it
alone decides what is an error, and words it.
"""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeVar, cast

from core.engine.documents import readers, reference, writers
from core.engine.documents.reference import added as added
from core.engine.documents.reference import added_fields as added_fields

T = TypeVar("T")


def to_data(document: object) -> Any:
    return reference.converter.unstructure(document)


def from_data(data: Any, shape: type[T]) -> T:
    with suppress(Exception):
        return cast(T, readers.read(data, shape))
    return reference.converter.structure(data, shape)


def dumps(document: object) -> str:
    with suppress(Exception):
        return writers.write(document)
    return reference.dumps(document)


def dumps_all(documents: Iterable[object]) -> list[str]:
    """Return each document's text. It is quicker than `dumps` where they hold the very same records."""
    listed = list(documents)  # so that nothing runs, and changes a record, between two of them
    with writers.batch():
        return [dumps(each) for each in listed]


def loads(text: str, shape: type[T]) -> T:
    return from_data(json.loads(text), shape)


def still_says(text: str, earlier: str) -> bool:
    """Return whether a document says all that an earlier one said, leaving aside the keys that it has gained.

    This is for a document made of a frozen record's columns, to which only a migration can have added.
    """
    return _covers(json.loads(text), json.loads(earlier))


def _covers(data: Any, earlier: Any) -> bool:
    if isinstance(data, dict) and isinstance(earlier, dict):
        return all(key in data and _covers(data[key], value) for key, value in earlier.items())
    if isinstance(data, list) and isinstance(earlier, list):
        return len(data) == len(earlier) and all(map(_covers, data, earlier))
    return type(data) is type(earlier) and data == earlier


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
