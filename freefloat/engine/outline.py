"""Chooses whom a picture of ownership shows at first, and which holders it folds together."""

from collections import defaultdict, deque
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from freefloat.engine.evidence import Evidence
from freefloat.engine.graph import Graph
from freefloat.engine.result import Holder
from freefloat.engine.rules import Segment
from market.engine.enums import RelationKind

SHOWN = 18  # parties, before the folds. More than this is hard to read on one page
LISTED = 300  # holders. A register may have many thousands, of which the rest count only in their fold's sum


@dataclass(frozen=True, slots=True)
class Outline:
    """The parties of a picture. A holder is `shown` or in a fold, and anyone `listed` can be brought into view."""

    shown: set[str]
    listed: set[str]
    folds: dict[Segment | None, list[Holder]]


def main_segment(holder: Holder) -> Segment | None:
    """Return the segment that takes most of a holder's shares that are not free, or None if all of them are."""
    return max(holder.excluded, key=holder.excluded.__getitem__) if holder.excluded else None


def outline_of(evidence: Evidence, graph: Graph, explaining: Callable[[Holder], Collection[str]]) -> Outline:
    """Show the largest holders that matter, each with the parties `explaining` it, and fold the rest by segment."""
    facts, result = evidence.facts, evidence.result
    hubs = {facts.issuer, *(row.nominee for row in facts.register.rows if row.nominee)}
    if len(facts.parties) <= SHOWN:
        return Outline(set(facts.parties), set(facts.parties), {})

    noticed = evidence.rules.attention_stake * result.total
    notable = [each for each in result.holders if each.stake > noticed or each.excluded or each.code in graph][:LISTED]
    shown, listed = set(hubs), set(hubs)
    for holder in notable:
        parties = {holder.code, *explaining(holder)}
        listed |= parties
        if len(shown) < SHOWN:
            shown |= parties if len(parties) <= SHOWN else {holder.code}  # a large group opens when it is chosen
    holders = {holder.code for holder in result.holders}
    shown.update(_go_betweens(shown, holders, graph, SHOWN - len(shown)))
    listed.update(holder.code for holder in result.holders[: LISTED - len(notable)])
    listed.update(_go_betweens(listed, holders, graph, LISTED))

    folds = defaultdict(list)
    for holder in result.holders:
        if holder.code not in shown:
            folds[main_segment(holder)].append(holder)
    shown.update(members[0].code for members in folds.values() if len(members) == 1)
    return Outline(shown, listed | shown, {place: members for place, members in folds.items() if len(members) > 1})


def _go_betweens(known: Iterable[str], holders: Collection[str], graph: Graph, most: int) -> list[str]:
    """Return the nearest parties that hold no shares, and are related to those `known`."""
    seen, found = set(known), list[str]()
    queue = deque(sorted(seen))
    while queue and len(found) < most:
        for code, _link in graph.either_way(queue.popleft(), set(RelationKind)):
            if code not in seen and code not in holders:
                seen.add(code)
                found.append(code)
                queue.append(code)
    return found[: max(most, 0)]
