"""The editions of the NAV engine's rulings. Evidence names its own, and is recalculated by it."""

from enum import IntEnum


class Edition(IntEnum):
    """A set of rulings. A ruling that is corrected joins a new edition, and the old one stays for old evidence.

    In the first, a payment settles a claim only to within a kopeck, and a failed party's debts keep their value.
    """

    FIRST = 1
    SECOND = 2


CURRENT = max(Edition)
