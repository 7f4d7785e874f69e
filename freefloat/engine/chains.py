"""Chains of relations that share their ends, so that a thousand holders in a row do not hold half a million links."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from freefloat.engine.facts import RelationLink

LONGEST_TUPLE = 10  # links. It decides the format of evidence too, so it can never change

if TYPE_CHECKING:
    Chain = Sequence[RelationLink]
else:
    Chain = tuple[RelationLink, ...]  # what a document holds


class LongChain(Sequence[RelationLink]):
    """A link and the chain that leads on from it. It reads as the tuple of all its links, and equals that."""

    __slots__ = ("_length", "link", "onward")

    def __init__(self, link: RelationLink, onward: Chain) -> None:
        self.link, self.onward, self._length = link, onward, len(onward) + 1

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[RelationLink]:
        rest: Chain = self
        while type(rest) is LongChain:
            yield rest.link
            rest = rest.onward
        yield from rest

    def __reversed__(self) -> Iterator[RelationLink]:
        return reversed(tuple(self))

    def __getitem__(self, place: Any) -> Any:
        return tuple(self)[place]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | LongChain) and len(self) == len(other) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return tuple, (tuple(self),)  # to copy or pickle it link by link would overflow the stack


def joined(link: RelationLink, onward: Chain) -> Chain:
    """Return the chain that begins with a link and goes on as another does."""
    return (link, *onward) if len(onward) < LONGEST_TUPLE else LongChain(link, onward)
