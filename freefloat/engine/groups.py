"""Finds the groups of holders whose stakes count together."""

from collections import deque
from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal

from core.engine.decimals import total
from freefloat.engine.facts import RelationLink
from freefloat.engine.graph import Graph
from freefloat.engine.result import HolderGroup
from freefloat.engine.rules import Rules


def groups_from_relations(
    stakes: Mapping[str, Decimal], barred: Collection[str], rules: Rules, graph: Graph
) -> Iterator[HolderGroup]:
    """Yield each set of two or more holders in `stakes` that are connected without passing anyone `barred`."""
    if not rules.group_relations:
        return
    seen = set(barred)
    for first in sorted(code for code in stakes if code in graph):
        if first in seen:
            continue
        seen.add(first)
        members, reached_by = [first], dict[str, tuple[str, RelationLink]]()
        queue = deque(members)
        while queue:
            party = queue.popleft()
            for neighbour, link in graph.either_way(party, rules.group_relations):
                if neighbour not in seen:
                    seen.add(neighbour)
                    queue.append(neighbour)
                    reached_by[neighbour] = (party, link)
                    if neighbour in stakes:
                        members.append(neighbour)
        if len(members) > 1:
            yield HolderGroup(tuple(members), total(stakes[code] for code in members), _paths(members, reached_by))


def _paths(members: list[str], reached_by: dict[str, tuple[str, RelationLink]]) -> tuple[RelationLink, ...]:
    """Return only the relations that lead from one member to another."""
    links = []
    for party in members:
        while party in reached_by:
            party, link = reached_by.pop(party)
            links.append(link)
    return tuple(links)
