"""The lines in which two statements of one portfolio and date differ."""

from dataclasses import dataclass
from decimal import Decimal

from valuation.engine.nav.statement import Statement, StatementLine


@dataclass(frozen=True, slots=True)
class Revision:
    """One line's value in an old statement and in a new one.

    A line that one statement lacks is worth nothing there. `new` is None if it can no longer be valued.
    """

    line: StatementLine
    old: Decimal | None
    new: Decimal | None


@dataclass(frozen=True, slots=True)
class Revisions:
    lines: tuple[Revision, ...]


def revisions(old: Statement, new: Statement) -> Revisions:
    """Return the lines whose value differs between two statements."""
    before, after = ({line.key: line.value for line in each.lines} for each in (old, new))
    lines = {line.key: line for line in (*old.lines, *new.lines)}
    compared = (Revision(line, before.get(key, Decimal(0)), after.get(key, Decimal(0))) for key, line in lines.items())
    return Revisions(tuple(each for each in compared if each.old != each.new))
