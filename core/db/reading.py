"""Lets the parts of one page share a calculation, though they know nothing of each other."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_results: ContextVar[dict[Hashable, Any] | None] = ContextVar("results", default=None)


@contextmanager
def one_reading() -> Iterator[None]:
    """Mark work that writes nothing, such as showing a page. What it shares is forgotten when it ends.

    One within another is part of it.
    """
    token = _results.set({} if (outer := _results.get()) is None else outer)
    try:
        yield
    finally:
        _results.reset(token)


def once_per_reading(function: Callable[P, R]) -> Callable[P, R]:
    """Calculate once for equal arguments within `one_reading`, and every time outside it.

    Saved records are equal by their keys, so the function must not depend on unsaved changes to them.
    """

    @wraps(function)
    def shared(*args: P.args, **kwargs: P.kwargs) -> R:
        if (results := _results.get()) is None:
            return function(*args, **kwargs)
        if (key := (function, args, *kwargs.items())) not in results:
            results[key] = function(*args, **kwargs)
        result: R = results[key]
        return result

    return shared
