"""Counts a body's votes."""

from collections import Counter
from dataclasses import dataclass

from approvals.models.enums import Majority, Verdict


@dataclass(frozen=True)
class Tally:
    """`awaited` counts the members who may still vote. One who abstains counts as having voted."""

    votes: Counter[Verdict]
    members: int
    awaited: int
    quorum_percent: int
    majority: Majority

    @property
    def cast(self) -> int:
        return self.votes.total()

    @property
    def leading(self) -> list[tuple[Verdict, int]]:
        return self.votes.most_common()

    @property
    def quorum(self) -> int:
        return max(1, -(-self.members * self.quorum_percent // 100))

    @property
    def has_quorum(self) -> bool:
        return self.cast >= self.quorum

    @property
    def is_settled(self) -> bool:
        """Whether the outcome stands however the others vote."""
        return self.has_quorum and (not self.awaited or self._winner(self.cast + self.awaited) is not None)

    @property
    def winner(self) -> Verdict | None:
        return self._winner(self.cast)

    @property
    def outcome(self) -> Verdict:
        """A proposal on which no verdict has the majority goes back to its author."""
        return self.winner or Verdict.RETURN

    def _winner(self, voters: int) -> Verdict | None:
        counts = ((verdict, count) for verdict, count in self.votes.items() if verdict != Verdict.ABSTAIN)
        return next((verdict for verdict, count in counts if self._carries(count, voters)), None)

    def _carries(self, count: int, voters: int) -> bool:
        return {
            Majority.SIMPLE: 2 * count > voters,
            Majority.ABSOLUTE: 2 * count > self.members,
            Majority.TWO_THIRDS: 3 * count >= 2 * voters,
            Majority.THREE_QUARTERS: 4 * count >= 3 * voters,
            Majority.UNANIMOUS: count == voters,
        }[self.majority]
