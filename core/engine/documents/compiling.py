"""What `writers` and `readers` share: reading a declared type, and compiling a function for it.

Source is made of declared types and field names alone, never of a document's content.
"""

import dataclasses
from collections.abc import Callable, Mapping
from itertools import count
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints


class Compiler:
    """Compiles one function of `value` for each type, when it is first called. `body` gives its lines."""

    def __init__(self, body: Callable[[Any], list[str]], **names: Any) -> None:
        self._body, self._names, self._numbers = body, names, count()
        self._functions: dict[Any, str] = {}

    def __getitem__(self, shape: Any) -> Callable[[Any], Any]:
        function: Callable[[Any], Any] = self._names[self.function(shape)]
        return function

    def constant(self, value: object) -> str:
        """Return a name by which compiled source can refer to a value."""
        self._names[name := f"_{next(self._numbers)}"] = value
        return name

    def function(self, shape: Any) -> str:
        """Return the name of a type's function. Compiling it late lets a type contain itself."""

        def compile_and_call(value: Any) -> Any:
            if self._names[name] is compile_and_call:
                source = "\n    ".join([f"def {name}(value):", *self._body(shape)])
                exec(compile(source, f"<document of {shape}>", "exec"), self._names)  # noqa: S102 - see above
            return self._names[name](value)

        if shape not in self._functions:
            self._functions[shape] = name = self.constant(compile_and_call)
        return self._functions[shape]


def optional_of(shape: Any) -> Any:
    """Return the X of `X | None`, or else None."""
    members = set(get_args(shape)) if get_origin(shape) in (Union, UnionType) else set()
    return (members - {NoneType}).pop() if len(members) == 2 and NoneType in members else None


def item_of(shape: Any) -> Any:
    """Return the X of `tuple[X, ...]` or `list[X]`, or else None."""
    kind, inner = get_origin(shape), get_args(shape)
    return inner[0] if inner and (kind is list or (kind is tuple and inner[-1] is Ellipsis)) else None


def entry_of(shape: Any) -> Any:
    """Return the X of a mapping from `str` to X, or else None."""
    inner = get_args(shape)
    return inner[1] if get_origin(shape) in (dict, Mapping) and inner[:1] == (str,) else None


def places_of(shape: Any) -> list[Any]:
    """Return the types in a named tuple, or in one of fixed length. Any other type has none."""
    if get_origin(shape) is tuple and not item_of(shape):
        return list(get_args(shape))
    is_named = isinstance(shape, type) and issubclass(shape, tuple) and hasattr(shape, "_fields")
    return list(shape.__annotations__.values()) if is_named else []


def fields_of(shape: Any) -> dict["dataclasses.Field[Any]", Any]:
    """Return a dataclass's fields with their types. Any other type has none, as has one with open parameters."""
    kind: Any = get_origin(shape) or shape
    parameters = getattr(kind, "__parameters__", ())
    if not dataclasses.is_dataclass(kind) or len(parameters) != len(get_args(shape)):
        return {}
    given, hints = dict(zip(parameters, get_args(shape), strict=True)), get_type_hints(kind)
    return {field: _filled(hints[field.name], given) for field in dataclasses.fields(kind) if field.init}


def _filled(hint: Any, given: Mapping[Any, Any]) -> Any:
    if isinstance(hint, TypeVar):
        return given[hint]
    parameters = getattr(hint, "__parameters__", ()) if get_origin(hint) else ()
    return hint[tuple(given[each] for each in parameters)] if parameters else hint
