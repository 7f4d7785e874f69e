"""The table in which apps register their parts by name."""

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
