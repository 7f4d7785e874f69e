"""A coefficient with its explanation."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum

from core.engine import documents
from core.engine.decimals import total
from core.engine.notes import Note
from freefloat.engine.chains import LONGEST_TUPLE, Chain
from freefloat.engine.facts import RelationLink
from freefloat.engine.rules import Segment


class Ground(StrEnum):
    """Why a holder's shares are open to expert judgement."""

    KIND = "kind"
    LARGE_STAKE = "large_stake"
    STRATEGIC = "strategic"
    LOOK_THROUGH = "look_through"


@dataclass(frozen=True, slots=True)
class HolderGroup:
    """Connected holders whose stakes count as one, with the relations that connect them."""

    members: tuple[str, ...]
    stake: Decimal
    links: tuple[RelationLink, ...]


@dataclass(frozen=True, slots=True)
class Holder:
    """One holder's stake, split between the segments and the free float.

    `chain` leads from the holder to the issuer or the state. `group` is a position in the result's groups.
    """

    code: str
    stake: Decimal
    segment: Segment | None
    chain: Chain
    group: int | None
    excluded: Mapping[Segment, Decimal]
    ground: Ground | None
    open_shares: Decimal
    reason: str

    @property
    def not_free(self) -> Decimal:
        return total(self.excluded.values())

    @property
    def free(self) -> Decimal:
        return total([self.stake, self.not_free.copy_negate()])


@dataclass(frozen=True, slots=True)
class Result:
    """A coefficient with its explanation.

    Holders come largest first. Those `undecided` or `unconfirmed` stand in the way of submitting.
    """

    total: Decimal
    free: Decimal
    coefficient: Decimal
    may_keep: bool
    excluded: Mapping[Segment, Decimal]
    unlisted: Decimal
    holders: tuple[Holder, ...]
    groups: tuple[HolderGroup, ...]
    undecided: tuple[str, ...]
    unconfirmed: tuple[str, ...]
    warnings: tuple[Note, ...]
    derived: tuple[RelationLink, ...] = documents.added(())  # control and influence that follow from stakes

    @property
    def has_long_chains(self) -> bool:
        return any(len(holder.chain) > LONGEST_TUPLE for holder in self.holders)

    def with_chains(self, chains: Mapping[str, Chain]) -> "Result":
        """Return the result with other chains for the holders of these codes."""
        holders = (replace(each, chain=chains[each.code]) if each.code in chains else each for each in self.holders)
        return replace(self, holders=tuple(holders)) if chains else self
