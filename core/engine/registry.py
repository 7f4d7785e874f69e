"""The containers in which apps register their parts. Each refuses a duplicate."""

from collections.abc import Callable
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
