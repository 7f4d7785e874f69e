"""Narrows all known relations to those that can bear on one register.

Evidence then holds no strangers, and an unrelated change is not reported to an approver as a change of the facts.
"""

from collections.abc import Iterable, Mapping

from freefloat.engine.derived import derived_links
from freefloat.engine.facts import Party, RelationLink
from freefloat.engine.graph import Graph
from freefloat.engine.rules import CONTROL_OR_INFLUENCE, KINSHIP, OFFICES, Rules
from market.engine.enums import RelationKind

_MUTUAL = KINSHIP | {RelationKind.AFFILIATE}
_INWARD = CONTROL_OR_INFLUENCE | {RelationKind.OWNS}
_OUTWARD = OFFICES | {RelationKind.STRATEGIC_HOLDER}


def links_that_matter(
    holders: Iterable[str], issuer: str, parties: Mapping[str, Party], rules: Rules, graph: Graph
) -> tuple[RelationLink, ...]:
    """Return the relations that can tie any of these holders to the issuer, the state or each other.

    Every stake in a party that matters is kept, since any may add to a sum. A party's own stakes are followed only
    where they give the control or influence that joins a group.
    """
    joins_by_control = rules.group_relations & CONTROL_OR_INFLUENCE
    derived = Graph(derived_links(graph, issuer, parties, rules) if joins_by_control else ())
    links = set()
    seen = {issuer, *holders}
    unexplored = [party for party in seen - {issuer} if party in graph]  # most of a long register has no relations
    while unexplored:
        party = unexplored.pop()
        # No group passes through the state, which would otherwise bring in all that it owns.
        mutual = _MUTUAL if parties[party].kind in rules.state_kinds else _MUTUAL | rules.group_relations
        for neighbour, link in [
            *graph.subjects(party, _INWARD | mutual),
            *graph.objects(party, _OUTWARD | mutual),
            *derived.objects(party, mutual),
        ]:
            if not link.stakes:
                links.add(link)
            if neighbour not in seen:
                seen.add(neighbour)
                unexplored.append(neighbour)
    links.update(link for controller, link in graph.subjects(issuer, _INWARD) if controller in seen)
    return tuple(sorted(links))
