"""The containers in which apps register their parts. Each refuses a duplicate."""

import threading
from collections.abc import Callable
from pkgutil import resolve_name
from typing import TypeVar

T = TypeVar("T")


class AlreadyRegistered(Exception):
    """Two parts were registered under one name."""


class Registry(dict[str, T]):
    """A dictionary that refuses a second entry under a name, which would silently replace the first."""

    def __init__(self, noun: str) -> None:
        super().__init__()
        self.noun = noun

    def add(self, name: str, entry: T) -> None:
        """Register an entry, or raise `AlreadyRegistered`."""
        if name in self:
            raise AlreadyRegistered(f"The {self.noun} {name!r} is already registered.")
        self[name] = entry


class ListRegistry(list[T]):
    """A list that refuses a second entry with the same `key`, which by default is the entry itself."""

    def __init__(self, noun: str, key: Callable[[T], object] = lambda entry: entry) -> None:
        super().__init__()
        self.noun, self.key = noun, key

    def append(self, entry: T) -> None:
        """Register an entry, or raise `AlreadyRegistered`."""
        if self.key(entry) in map(self.key, self):
            raise AlreadyRegistered(f"The {self.noun} {self.key(entry)!r} is already registered.")
        super().append(entry)


class Deferred:
    """Functions that register parts, named by their dotted paths, and imported only when the parts are first read."""

    def __init__(self) -> None:
        self._waiting: list[str] = []
        self._lock = threading.RLock()

    def add(self, path: str) -> None:
        self._waiting.append(path)

    def run(self, until: Callable[[], bool] = lambda: False) -> None:
        """Call in order those that have not been called: all of them, or `until` what is wanted is there."""
        with self._lock:
            while self._waiting and not until():
                resolve_name(self._waiting[0])()
                del self._waiting[0]  # only now, so that a failure is never taken for success
