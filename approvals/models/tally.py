"""Counts a body's votes."""

from collections import Counter
from dataclasses import dataclass

from approvals.engine.voting import has_majority, quorum_of
from approvals.models.enums import Majority, Verdict


@dataclass(frozen=True)
class Tally:
    """The count of a body's votes on one submission.

    `awaited` counts the members who may still vote. One who abstains counts as having voted.
    """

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
        return quorum_of(self.members, self.quorum_percent)

    @property
    def has_quorum(self) -> bool:
        return self.cast >= self.quorum

    @property
    def is_settled(self) -> bool:
        """Say whether the outcome stands however the others vote."""
        return self.has_quorum and (not self.awaited or self._winner(self.cast + self.awaited) is not None)

    @property
    def winner(self) -> Verdict | None:
        return self._winner(self.cast)

    @property
    def outcome(self) -> Verdict:
        """Return the verdict of the vote. With no majority, the proposal goes back to its author."""
        return self.winner or Verdict.RETURN

    def _winner(self, voters: int) -> Verdict | None:
        counts = ((verdict, count) for verdict, count in self.votes.items() if verdict != Verdict.ABSTAIN)
        return next((verdict for verdict, count in counts if self._carries(count, voters)), None)

    def _carries(self, count: int, voters: int) -> bool:
        return has_majority(self.majority, count, voters, self.members)
