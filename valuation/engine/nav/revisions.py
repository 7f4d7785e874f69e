"""The lines in which two statements of one portfolio and date differ."""

from dataclasses import dataclass
from decimal import Decimal

from core.engine import documents
from core.engine.decimals import ZERO
from valuation.engine.nav.statement import Statement, StatementLine

# What a line states besides its value. Its notes and workings only explain.
PARTICULARS = ("item", "security", "party", "estate", "currency", "quantity", "measure", "type", "due")


@dataclass(frozen=True, slots=True)
class Revision:
    """One line's value in an old statement and in a new one.

    A line that one statement lacks is worth nothing there. `new` is None if it can no longer be valued. `was` is the
    old line, where its particulars differ.
    """

    line: StatementLine
    old: Decimal | None
    new: Decimal | None
    was: StatementLine | None = documents.added(None)

    @property
    def particulars(self) -> tuple[str, ...]:
        """The names of the particulars that differ."""
        return _differing(self.was, self.line) if self.was else ()


@dataclass(frozen=True, slots=True)
class Revisions:
    lines: tuple[Revision, ...]


def revisions(old: Statement, new: Statement) -> Revisions:
    """Return the lines whose value or particulars differ between two statements, or that only one of them has."""
    before, after = ({line.key: line for line in each.lines} for each in (old, new))
    found = []
    for key, line in (before | after).items():
        was, now = before.get(key), after.get(key)
        if was is None or now is None:
            found.append(Revision(line, was.value if was else ZERO, now.value if now else ZERO))
        elif (differing := _differing(was, now)) or was.value != now.value:
            found.append(Revision(now, was.value, now.value, was if differing else None))
    return Revisions(tuple(found))


def _differing(was: StatementLine, now: StatementLine) -> tuple[str, ...]:
    return tuple(name for name in PARTICULARS if getattr(was, name) != getattr(now, name))
