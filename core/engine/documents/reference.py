"""The plain way between records and JSON, which defines what `writers` and `readers` must give."""

import dataclasses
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

converter = cattrs.Converter(unstruct_collection_overrides={frozenset: sorted})
converter.register_unstructure_hook(Decimal, plain)
converter.register_structure_hook(Decimal, lambda text, _: Decimal(text))
converter.register_unstructure_hook(date, date.isoformat)
converter.register_unstructure_hook(time, time.isoformat)
converter.register_structure_hook(date, lambda text, _: date.fromisoformat(text))
encode = json.JSONEncoder(ensure_ascii=False, sort_keys=True, separators=(",", ":"), check_circular=False).encode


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
    return make_dict_unstructure_fn(shape, converter, **omitted)


converter.register_unstructure_hook_factory(lambda shape: bool(added_fields(shape)), _omitting_defaults)


def dumps(document: object) -> str:
    return encode(converter.unstructure(document))
