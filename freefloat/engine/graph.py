"""The graph of relations between parties."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from operator import attrgetter

from freefloat.engine.facts import RelationLink
from market.engine.enums import RelationKind

Neighbours = Iterator[tuple[str, RelationLink]]
_ORDER = attrgetter("subject", "kind", "object")


class Graph:
    """Relations, indexed by both ends. The order is fixed, so the same facts always give the same chains.

    A calculation asks about few of a large register's relations, so they are indexed and ordered only when it does.
    """

    def __init__(self, links: Iterable[RelationLink]) -> None:
        self._by_kind: defaultdict[RelationKind, list[RelationLink]] = defaultdict(list)
        self._indexes: dict[tuple[str, RelationKind], dict[str, list[RelationLink]]] = {}
        for link in links:
            self._by_kind[link.kind].append(link)

    def __contains__(self, party: str) -> bool:
        return party in self._parties

    @cached_property
    def _parties(self) -> set[str]:
        return set(self.ends(self._by_kind))

    def of_kind(self, kind: RelationKind) -> Sequence[RelationLink]:
        return sorted(self._by_kind.get(kind, ()), key=_ORDER)

    def ends(self, kinds: Collection[RelationKind]) -> Iterator[str]:
        """Yield both parties of each relation of these kinds, in no fixed order."""
        return (end for kind in kinds for link in self._by_kind.get(kind, ()) for end in (link.subject, link.object))

    def objects(self, subject: str, kinds: Collection[RelationKind]) -> Neighbours:
        return ((link.object, link) for link in self._links("subject", subject, kinds))

    def subjects(self, object_: str, kinds: Collection[RelationKind]) -> Neighbours:
        return ((link.subject, link) for link in self._links("object", object_, kinds))

    def either_way(self, party: str, kinds: Collection[RelationKind]) -> Neighbours:
        yield from self.objects(party, kinds)
        yield from self.subjects(party, kinds)

    def _links(self, end: str, party: str, kinds: Collection[RelationKind]) -> list[RelationLink]:
        found = (link for kind in self._by_kind if kind in kinds for link in self._index(end, kind).get(party, ()))
        return sorted(found, key=_ORDER)

    def _index(self, end: str, kind: RelationKind) -> dict[str, list[RelationLink]]:
        if (end, kind) not in self._indexes:
            index = self._indexes[end, kind] = defaultdict(list)
            for link in self._by_kind[kind]:
                index[getattr(link, end)].append(link)
        return self._indexes[end, kind]
