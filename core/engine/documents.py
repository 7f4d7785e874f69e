"""Frozen dataclasses as canonical JSON: the same content always gives the same bytes, and so the same hash."""

import dataclasses
import hashlib
import json
from collections.abc import Callable
from datetime import date, time
from decimal import Decimal
from typing import Any, TypeVar, get_origin

import cattrs
from cattrs.gen import make_dict_unstructure_fn, override

from core.engine.decimals import plain

T = TypeVar("T")
_ADDED = "added_after_release"

_converter = cattrs.Converter(unstruct_collection_overrides={frozenset: sorted})
_converter.register_unstructure_hook(Decimal, plain)
_converter.register_structure_hook(Decimal, lambda text, _: Decimal(text))
_converter.register_unstructure_hook(date, date.isoformat)
_converter.register_unstructure_hook(time, time.isoformat)
_converter.register_structure_hook(date, lambda text, _: date.fromisoformat(text))
_encoder = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":"), check_circular=False)


def added(default: T) -> T:
    """Declare a field that joins a released format of evidence.

    It is left out of the document while it has its default, which must mean the old behaviour. So facts that have not
    changed keep their bytes and their digest across an upgrade.
    """
    return dataclasses.field(default=default, metadata={_ADDED: True})


def added_fields(shape: Any) -> list[str]:
    """Return the names of a dataclass's fields that are declared with `added`."""
    shape = get_origin(shape) or shape  # a generic one comes with its parameters
    if not dataclasses.is_dataclass(shape):
        return []
    return [field.name for field in dataclasses.fields(shape) if field.metadata.get(_ADDED)]


def _omitting_defaults(shape: Any) -> Callable[[Any], Any]:
    omitted: dict[str, Any] = dict.fromkeys(added_fields(shape), override(omit_if_default=True))
    return make_dict_unstructure_fn(shape, _converter, **omitted)


_converter.register_unstructure_hook_factory(lambda shape: bool(added_fields(shape)), _omitting_defaults)


def to_data(document: object) -> Any:
    return _converter.unstructure(document)


def from_data(data: Any, shape: type[T]) -> T:
    return _converter.structure(data, shape)


def dumps(document: object) -> str:
    return _encoder.encode(to_data(document))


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
