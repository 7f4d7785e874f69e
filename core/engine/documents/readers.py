"""Builds records from parsed JSON, by a function compiled for each declared type.

A type that has no quick way here is read by `reference`.
"""

from collections.abc import Mapping
from dataclasses import MISSING
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any, get_origin

from core.engine.documents import reference
from core.engine.documents.compiling import Compiler, entry_of, fields_of, item_of, optional_of, places_of

_SCALARS = {Decimal: "Decimal", date: "day", str: "str", int: "int", bool: "bool"}


def read(data: Any, shape: Any) -> Any:
    return _COMPILED[shape](data)


def _body(shape: Any) -> list[str]:
    kind = _COMPILED.constant(get_origin(shape) or shape)
    if fields := fields_of(shape):
        lines = [f"at_{field.name} = {_field(field, hint)}" for field, hint in fields.items()]
        by_place = [f"at_{field.name}" for field in fields if not field.kw_only]
        by_name = [f"{field.name}=at_{field.name}" for field in fields if field.kw_only]
        return [*lines, f"return {kind}({', '.join(by_place + by_name)})"]
    if places := places_of(shape):
        names = [f"at{place}" for place in range(len(places))]
        items = ", ".join(map(_expression, places, names))
        return [f"{', '.join(names)}, = value", f"return tuple.__new__({kind}, ({items},))"]
    if item := item_of(shape):
        return [f"return {kind}([{_expression(item, 'each')} for each in value])"]
    if entry := entry_of(shape):
        return [f"return {{str(key): {_expression(entry, 'each')} for key, each in value.items()}}"]
    return [f"return structure(value, {_COMPILED.constant(shape)})"]


def _field(field: Any, hint: Any) -> str:
    found = _expression(hint, f"value['{field.name}']")
    if field.default is not MISSING:
        return f"({found}) if '{field.name}' in value else {_COMPILED.constant(field.default)}"
    if field.default_factory is not MISSING:
        return f"({found}) if '{field.name}' in value else {_COMPILED.constant(field.default_factory)}()"
    return found


def _expression(shape: Any, given: str) -> str:
    """Return the source that builds a value of a type from what is given."""
    if inner := optional_of(shape):
        return f"None if {given} is None else {_expression(inner, given)}"
    if shape in _SCALARS:
        return f"{_SCALARS[shape]}({given})"
    if isinstance(shape, type) and issubclass(shape, StrEnum):
        return f"{_COMPILED.constant({member.value: member for member in shape})}[{given}]"
    call = f"{_COMPILED.function(shape)}({given})"
    if get_origin(shape) in (dict, Mapping):
        return f"{{}} if {given} == {{}} else {call}"
    return f"() if {given} == [] else {call}" if get_origin(shape) is tuple and item_of(shape) else call


_COMPILED = Compiler(_body, Decimal=Decimal, day=date.fromisoformat, structure=reference.converter.structure)
