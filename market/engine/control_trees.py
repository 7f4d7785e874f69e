"""Finds what the owners in a plain tree of control hold, without walking all that lies below each of them again.

A party *hangs on* the one owner that controls it unaided, if the others together could not. Where nothing in a tree
controls a party outside it, an owner's group is its branch. Any other owner is left to `stakes`.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from core.engine.decimals import ZERO

if TYPE_CHECKING:
    from market.engine.stakes import Stake


class ControlTrees:
    """The trees in each owner's sorted stakes and recorded control. Sums need `core.engine.decimals.exact`."""

    def __init__(
        self,
        stakes: Mapping[str, Sequence["Stake"]],
        recorded: Mapping[str, Sequence[str]],
        control_above: Decimal,
        issuer: str | None,
    ) -> None:
        self.stakes, self.recorded, self.control_above, self.issuer = stakes, recorded, control_above, issuer
        self.parents = dict(self._parents())
        # Depth first, and an owner's subsidiaries in the order in which control reaches them.
        self.depths: dict[str, int] = {}
        self.children: dict[str, list[str]] = {}
        unvisited = [(root, 0) for root in {*stakes, *recorded} - self.parents.keys()]
        while unvisited:
            owner, self.depths[owner] = unvisited.pop()
            reached = dict.fromkeys([*recorded.get(owner, ()), *(stake.owned for stake in stakes.get(owner, ()))])
            self.children[owner] = [party for party in reached if self.parents.get(party) == owner]
            unvisited += [(child, self.depths[owner] + 1) for child in reversed(self.children[owner])]
        self.places = {owner: place for place, owner in enumerate(self.depths)}

    def holdings(self) -> Iterator[tuple[str, dict[str, list["Stake"]]]]:
        """Yield each plain owner with its group's stakes in its own subsidiaries, and in parties outside the group."""
        passed_up: dict[str, list[Stake]] = {}
        ends: dict[str, int] = {}  # the place after the last one of a branch
        for owner in reversed(self.depths):
            children = self.children[owner]
            branch = range(self.places[owner], ends[children[-1]] if children else self.places[owner] + 1)
            ends[owner] = branch.stop
            if not all(child in passed_up for child in children):
                continue
            stakes = [*self.stakes.get(owner, ()), *(stake for child in children for stake in passed_up.pop(child))]
            stakes.sort(key=lambda stake: (self.depths[stake.owner], self.places[stake.owner]))  # as a group is listed
            held: defaultdict[str, list[Stake]] = defaultdict(list)
            for stake in stakes:
                if self.parents.get(stake.owned) == owner or self.places.get(stake.owned, -1) not in branch[1:]:
                    held[stake.owned].append(stake)
            if not self._reaches_out(owner, held):
                passed_up[owner] = [each for each in stakes if self.places.get(each.owned, -1) not in branch[1:]]
                yield owner, held

    def _reaches_out(self, owner: str, held: Mapping[str, Sequence["Stake"]]) -> bool:
        """Say whether an owner's branch controls a party that does not hang on it. The issuer joins no group."""
        by_votes = (party for party, stakes in held.items() if self._controls(stakes))
        controlled = [*self.recorded.get(owner, ()), *by_votes]
        return any(party != self.issuer and self.parents.get(party) != owner for party in controlled)

    def _parents(self) -> Iterator[tuple[str, str]]:
        stakes_in: defaultdict[str, defaultdict[str, list[Stake]]] = defaultdict(lambda: defaultdict(list))
        controllers: defaultdict[str, set[str]] = defaultdict(set)
        for owner, stakes in self.stakes.items():
            for stake in stakes:
                stakes_in[stake.owned][owner].append(stake)
        for owner, parties in self.recorded.items():
            for party in parties:
                controllers[party].add(owner)
        for party in {*stakes_in, *controllers} - {self.issuer}:
            owners = stakes_in[party]
            unaided = controllers[party] | {owner for owner, stakes in owners.items() if self._controls(stakes)}
            others = [stake for owner, stakes in owners.items() if owner not in unaided for stake in stakes]
            if len(unaided) == 1 and not self._controls(others):
                yield party, unaided.pop()

    def _controls(self, stakes: Sequence["Stake"]) -> bool:
        return sum((stake.percent for stake in stakes), ZERO) > self.control_above
