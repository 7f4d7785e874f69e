"""Lets the parts of one page share a calculation, though they know nothing of each other."""

import re
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.db import connection

P = ParamSpec("P")
R = TypeVar("R")

_WRITE = re.compile(r"\s*(INSERT|UPDATE|DELETE)\b", re.IGNORECASE)


@dataclass
class _Reading:
    results: dict[Hashable, Any] = field(default_factory=dict)
    has_written: bool = False

    def watch(self, execute: Callable[..., Any], sql: Any, *details: Any) -> Any:
        self.has_written |= bool(_WRITE.match(str(sql)))
        return execute(sql, *details)


_current: ContextVar[_Reading | None] = ContextVar("reading", default=None)


@contextmanager
def one_reading() -> Iterator[None]:
    """Mark work that only reads, such as showing a page. What it shares is forgotten when it ends.

    One within another is part of it. A preview may write and undo it, so nothing is shared from the first write on.
    """
    reading = _current.get() or _Reading()
    token = _current.set(reading)
    try:
        with connection.execute_wrapper(reading.watch):
            yield
    finally:
        _current.reset(token)


def once_per_reading(function: Callable[P, R]) -> Callable[P, R]:
    """Calculate once for equal arguments within `one_reading`, and every time outside it.

    Saved records are equal by their keys, so the function must not depend on unsaved changes to them.
    """

    @wraps(function)
    def shared(*args: P.args, **kwargs: P.kwargs) -> R:
        if (reading := _current.get()) is None or reading.has_written:
            return function(*args, **kwargs)
        if (key := (function, args, *kwargs.items())) not in reading.results:
            reading.results[key] = function(*args, **kwargs)
        result: R = reading.results[key]
        return result

    return shared
