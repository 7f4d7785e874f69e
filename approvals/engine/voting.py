"""The quorum and the majorities of a governing body's vote."""


def quorum_of(members: int, percent: int) -> int:
    """Return how many members must vote: the given share of them, rounded up, and at least one."""
    return max(1, -(-members * percent // 100))


def has_majority(majority: str, count: int, voters: int, members: int) -> bool:
    """Say whether `count` votes carry a verdict under the named majority. `voters` includes those who abstain."""
    return {
        "simple": 2 * count > voters,
        "absolute": 2 * count > members,
        "two_thirds": 3 * count >= 2 * voters,
        "three_quarters": 4 * count >= 3 * voters,
        "unanimous": count == voters,
    }[majority]
