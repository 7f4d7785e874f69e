"""Writes records straight to canonical JSON, by a function compiled for each declared type.

A type that has no quick way here is written by `reference`.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from decimal import Decimal
from enum import StrEnum
from json.encoder import encode_basestring
from typing import Any

from core.engine.decimals import plain
from core.engine.documents import reference
from core.engine.documents.compiling import Compiler, entry_of, fields_of, item_of, optional_of, places_of

_REMEMBERED = 100_000
# The last record that a batch wrote under each key of a mapping, with the entry's text, by writer and key.
_WRITTEN: ContextVar[dict[Any, dict[str, tuple[object, str]]] | None] = ContextVar("written", default=None)
# The JSON of values that were met before. Prices and dates recur, and a look-up is quicker than spelling one.
_NUMBERS: dict[str, str] = {}  # by their text, since a `Decimal` is slow to hash
_DAYS: dict[date, str] = {}


def write(document: object) -> str:
    text: str = _COMPILED[type(document)](document)
    return text


@contextmanager
def batch() -> Iterator[None]:
    """Write only once each record that several documents hold in a mapping."""
    token = _WRITTEN.set({})
    try:
        yield
    finally:
        _WRITTEN.reset(token)


def _body(shape: Any) -> list[str]:
    if item := item_of(shape):
        steps = _steps(item) or [f"text = {_expression(item, 'value')}"]
        return [*_for_each("value", "value", steps), "return f'[{texts}]'"]
    if steps := _steps(shape):
        return [*steps, "return text"]
    if (entry := entry_of(shape)) and fields_of(entry):
        return [f"return records(value, {_COMPILED.function(entry)})"]
    if entry:
        steps = ["each = value[key]", f"each = {_expression(entry, 'each')}", "text = f'{string(key)}:{each}'"]
        return [*_for_each("key", "sorted(value)", steps), "return f'{{{texts}}}'"]
    return [f"return encode({_COMPILED.constant(reference.converter.get_unstructure_hook(shape))}(value))"]


def _for_each(name: str, source: str, steps: list[str]) -> list[str]:
    """Return a loop that joins each turn's `text` into `texts`. It spares a call for each item."""
    turn = [f"    {step}" for step in (*steps, "texts.append(text)")]
    return ["texts = []", f"for {name} in {source}:", *turn, "texts = ','.join(texts)"]


def _steps(shape: Any) -> list[str]:
    """Return the lines that put the JSON of a record or a row, `value`, in `text`. Any other type has none."""
    if fields := fields_of(shape):
        return _record(shape, sorted(fields.items(), key=lambda each: each[0].name))
    if places := places_of(shape):
        names = [f"at{place}" for place in range(len(places))]
        return [
            f"{', '.join(names)}, = value",
            *(f"{name} = {_expression(hint, name)}" for name, hint in zip(names, places, strict=True)),
            "text = f'[" + ",".join(f"{{{name}}}" for name in names) + "]'",
        ]
    return []


def _record(shape: Any, fields: list[tuple[Any, Any]]) -> list[str]:
    lines, template, added = [], "", reference.added_fields(shape)
    for place, (field, hint) in enumerate(fields):
        name, key = f"at{place}", f',"{field.name}":'
        lines.append(f"{name} = value.{field.name}")
        if field.name in added:
            default = _COMPILED.constant(field.default)
            lines.append(f"{name} = '{key}' + ({_expression(hint, name)}) if {name} != {default} else ''")
            template += f"{{{name}}}"
        else:
            lines.append(f"{name} = {_expression(hint, name)}")
            template += f"{key}{{{name}}}"
    if template.startswith(","):
        return [*lines, "text = f'{{" + template[1:] + "}}'"]
    return [*lines, "text = '{' + f'" + template + "'[1:] + '}'"]


def _expression(shape: Any, name: str) -> str:
    """Return the source that gives the JSON of a variable."""
    if inner := optional_of(shape):
        return f"'null' if {name} is None else {_expression(inner, name)}"
    if shape is Decimal:
        return f"(numbers.get(str({name})) or number({name})) if type({name}) is Decimal else encode(plain({name}))"
    if shape is date:
        return f"days.get({name}) or day({name})"
    if shape is str or (isinstance(shape, type) and issubclass(shape, StrEnum)):
        return f"string({name})"
    if shape is bool:
        return f"'false' if {name} is False else 'true' if {name} is True else encode({name})"
    if shape is int:
        return f"f'{{{name}}}' if type({name}) is int else encode({name})"
    call = f"{_COMPILED.function(shape)}({name})"
    if item_of(shape):
        return f"'[]' if {name} == () else {call}"
    return f"'{{}}' if {name} == {{}} else {call}" if entry_of(shape) else call


def _number(value: Decimal) -> str:
    return _remembered(_NUMBERS, str(value), f'"{plain(value)}"')


def _day(value: date) -> str:
    text = f'"{date.isoformat(value)}"'
    return _remembered(_DAYS, value, text) if type(value) is date else text  # equal moments may fall on two dates


def _remembered(spellings: dict[Any, str], key: object, text: str) -> str:
    if len(spellings) >= _REMEMBERED:
        spellings.clear()
    spellings[key] = text
    return text


def _records(records: Mapping[str, object], write_one: Callable[[object], str]) -> str:
    batch = _WRITTEN.get()
    written = {} if batch is None else batch.setdefault(write_one, {})
    pairs = []
    for key in sorted(records):
        record, known = records[key], written.get(key)
        if known is None or known[0] is not record:
            known = written[key] = record, f"{encode_basestring(key)}:{write_one(record)}"
        pairs.append(known[1])
    return f"{{{','.join(pairs)}}}"


_COMPILED = Compiler(
    _body,
    numbers=_NUMBERS,
    number=_number,
    days=_DAYS,
    day=_day,
    Decimal=Decimal,
    plain=plain,
    string=encode_basestring,
    encode=reference.encode,
    records=_records,
)
