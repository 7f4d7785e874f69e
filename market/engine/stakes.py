"""Derives control and influence from percentage stakes. Parties are named by their codes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import islice

from core.engine.decimals import ZERO, exact, total
from market.engine.control_trees import ControlTrees
from market.engine.enums import RelationKind

CONTROL_ABOVE = Decimal(50)
INFLUENCE_ABOVE = Decimal(20)


@dataclass(frozen=True, slots=True, order=True)
class Stake:
    """An owner's percentage of another entity's votes."""

    owner: str
    owned: str
    percent: Decimal


@dataclass(frozen=True, slots=True)
class DerivedLink:
    """Control or influence that follows from the stakes of the subject and of all that it controls."""

    subject: str
    kind: RelationKind
    object: str
    stakes: tuple[Stake, ...]

    @property
    def own_percent(self) -> Decimal:
        return total(stake.percent for stake in self.stakes if stake.owner == self.subject)


@exact
def links_from_stakes(
    stakes: Iterable[Stake],
    controls: Iterable[tuple[str, str]] = (),
    *,
    control_above: Decimal = CONTROL_ABOVE,
    influence_above: Decimal = INFLUENCE_ABOVE,
    issuer: str | None = None,
) -> tuple[DerivedLink, ...]:
    """Return the control and influence that stakes add to the recorded `controls`, which are (subject, object) pairs.

    Control is given as chains: an owner has no link to what one of its subsidiaries controls unaided. Influence does
    not follow chains, so each owner has its own. The stakes of the `issuer` count for nobody but itself.
    """
    holdings = _Holdings(stakes, controls, control_above, issuer)
    plain = dict(ControlTrees(holdings.stakes, holdings.recorded, control_above, issuer).holdings())
    links = (
        link
        for owner in holdings.owners
        for link in (
            holdings.links_in_tree(owner, plain[owner], influence_above)
            if owner in plain
            else holdings.links_of(owner, influence_above)
        )
    )
    return tuple(sorted(links, key=lambda link: (link.subject, link.object)))


class _Holdings:
    def __init__(
        self, stakes: Iterable[Stake], controls: Iterable[tuple[str, str]], control_above: Decimal, issuer: str | None
    ) -> None:
        self.control_above, self.issuer = control_above, issuer
        self.stakes: defaultdict[str, list[Stake]] = defaultdict(list)
        self.recorded: defaultdict[str, list[str]] = defaultdict(list)
        for stake in sorted(stakes):
            self.stakes[stake.owner].append(stake)
        for subject, object_ in sorted(controls) if self.stakes else ():
            self.recorded[subject].append(object_)
        self.owners = sorted({*self.stakes, *self.recorded})
        self.group_of = cache(self._group)

    def links_of(self, owner: str, influence_above: Decimal) -> Iterator[DerivedLink]:
        """Yield any owner's links, by walking its whole group."""
        group = self.group_of(owner)
        held = defaultdict(list)
        for member in group:
            for stake in self.stakes[member]:
                held[stake.owned].append(stake)
        for owned, stakes in held.items():
            percent = total(stake.percent for stake in stakes)
            if owned == owner or owned in self.recorded[owner]:
                continue
            if percent > self.control_above:
                if not self._is_controlled_lower_down(owner, owned):
                    yield DerivedLink(owner, RelationKind.CONTROLS, owned, tuple(stakes))
            elif percent > influence_above and owned not in group:
                yield DerivedLink(owner, RelationKind.INFLUENCES, owned, tuple(stakes))

    def links_in_tree(
        self, owner: str, held: Mapping[str, Sequence[Stake]], influence_above: Decimal
    ) -> Iterator[DerivedLink]:
        """Yield what `links_of` would, from the stakes that `ControlTrees` found for an owner."""
        recorded = set(self.recorded[owner])
        for owned, stakes in held.items():
            percent = total(stake.percent for stake in stakes)
            if owned != owner and owned not in recorded and percent > min(self.control_above, influence_above):
                kind = RelationKind.CONTROLS if percent > self.control_above else RelationKind.INFLUENCES
                yield DerivedLink(owner, kind, owned, tuple(stakes))

    def _group(self, owner: str) -> dict[str, int]:
        """Return an owner and all that it controls, numbered in the order in which control reaches them."""
        group, queue = {owner: 0}, [owner]
        votes: dict[str, Decimal] = {}
        for member in queue:
            reached = list(self.recorded[member])
            for stake in self.stakes[member]:
                votes[stake.owned] = votes.get(stake.owned, ZERO) + stake.percent
                if votes[stake.owned] > self.control_above:
                    reached.append(stake.owned)
            for party in reached:
                if party not in group and party != self.issuer:
                    group[party] = len(queue)
                    queue.append(party)
        return group

    def _is_controlled_lower_down(self, owner: str, owned: str) -> bool:
        """Say whether a subsidiary controls an entity unaided, so that the owner's chain can run through it.

        In a cycle each would leave the link to the other, so one that controls the owner, or is itself reached only
        after the entity, does not count.
        """
        group = self.group_of(owner)
        earlier = map(self.group_of, islice(group, 1, group.get(owned, 0)))
        return any(owned in theirs and owner not in theirs for theirs in earlier)
