"""Finds who is tied to the state or the issuer, and by which chain of relations."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field

from freefloat.engine.chains import Chain, joined
from freefloat.engine.facts import Facts, RelationLink
from freefloat.engine.graph import Graph, Neighbours
from freefloat.engine.rules import CONTROL_OR_INFLUENCE, OFFICERS, Rules, Segment
from market.engine.enums import EntityKind, RelationKind

CONTROL = (RelationKind.CONTROLS,)


@dataclass(frozen=True, slots=True, eq=False)
class Tie:
    """A relation to someone who is tied already. The state and the issuer themselves need none."""

    link: RelationLink | None = None
    onward: "Tie | None" = None
    links: Chain = field(init=False, repr=False)

    def __post_init__(self) -> None:
        onward = self.onward.links if self.onward else ()
        object.__setattr__(self, "links", joined(self.link, onward) if self.link else ())

    def chain(self) -> tuple[RelationLink, ...]:
        return tuple(self.links)


Ties = dict[str, Tie]


def ties_from_relations(facts: Facts, rules: Rules, graph: Graph) -> dict[Segment, Ties]:
    """Return everyone who fits each segment that relations decide, even with no shares or with an earlier segment."""
    finder = _Finder(facts, rules, graph)
    insiders = finder.insiders()
    relatives = finder.relatives(insiders)
    return {
        Segment.STATE: finder.state(),
        Segment.TREASURY: finder.treasury(),
        Segment.INSIDER: insiders,
        Segment.RELATIVE: relatives,
        Segment.INSIDER_ENTITY: finder.insider_entities(relatives | insiders),
        Segment.AFFILIATE: finder.affiliates(),
    }


@dataclass(frozen=True)
class _Finder:
    facts: Facts
    rules: Rules
    graph: Graph

    def state(self) -> Ties:
        codes = (code for code, party in self.facts.parties.items() if party.kind in self.rules.state_kinds)
        bodies = {code: Tie() for code in sorted(codes) if code != self.facts.issuer}
        return self._with_controlled(bodies) if self.rules.state_includes_controlled else bodies

    def treasury(self) -> Ties:
        ties = {self.facts.issuer: Tie()}
        if self.rules.treasury_includes_controlled:
            ties = self._with_controlled(ties)
        if self.rules.treasury_includes_officers:
            for code, tie in list(ties.items()):
                if code != self.facts.issuer:
                    self._add(ties, self.graph.subjects(code, OFFICERS), tie)
        return ties

    def insiders(self) -> Ties:
        ties: Ties = {}
        self._add(ties, self.graph.subjects(self.facts.issuer, self.rules.insider_offices))
        return ties

    def relatives(self, insiders: Ties) -> Ties:
        ties: Ties = {}
        for code, tie in insiders.items():
            self._add(ties, self.graph.either_way(code, self.rules.relative_kinds), tie)
        return ties

    def insider_entities(self, people: Ties) -> Ties:
        ties: Ties = {}
        for code, tie in people.items():
            self._add(ties, self._organisations(self.graph.objects(code, CONTROL_OR_INFLUENCE)), tie)
        return self._with_controlled(ties)

    def affiliates(self) -> Ties:
        ties: Ties = {}
        if self.rules.excludes_affiliates:
            self._add(ties, self.graph.either_way(self.facts.issuer, (RelationKind.AFFILIATE,)))
            self._add(ties, self.graph.subjects(self.facts.issuer, CONTROL))
        return ties

    def _organisations(self, neighbours: Neighbours) -> Neighbours:
        return ((code, link) for code, link in neighbours if self.facts.parties[code].kind != EntityKind.PERSON)

    def _with_controlled(self, controllers: Ties) -> Ties:
        ties = dict(controllers)
        queue = deque(ties)
        while queue:
            code = queue.popleft()
            queue.extend(self._add(ties, self.graph.objects(code, CONTROL), ties[code]))
        return ties

    def _add(self, ties: Ties, neighbours: Iterable[tuple[str, RelationLink]], onward: Tie | None = None) -> list[str]:
        """Tie those who are not tied yet, and say who they were. No chain ever reaches the issuer."""
        added = []
        for code, link in neighbours:
            if code not in ties and code != self.facts.issuer:
                ties[code] = Tie(link, onward)
                added.append(code)
        return added
