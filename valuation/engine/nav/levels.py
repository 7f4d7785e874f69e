"""A statement by level of the fair value hierarchy (IFRS 13, paragraph 93)."""

from collections.abc import Iterable
from decimal import Decimal

from core.engine.decimals import total
from valuation.engine.nav.statement import Statement, StatementLine

LEVELS = (1, 2, 3)


def level_of(line: StatementLine) -> int | None:
    """Return a line's level, or None if it is not at fair value: cash, claims, cost and amortised cost."""
    return line.type.level if line.type else None


def assets_by_level(statement: Statement) -> dict[int | None, Decimal | None]:
    """Return the value of the assets at each level, and under None of those not at fair value."""
    assets = [line for line in statement.lines if not line.is_liability]
    return {level: value_of(line for line in assets if level_of(line) == level) for level in (*LEVELS, None)}


def transfers(before: Statement, after: Statement) -> list[tuple[StatementLine, StatementLine]]:
    """Return each line that is held on both dates at different levels, as it was and as it is."""
    earlier = {line.key: line for line in before.lines if line.type}
    kept = ((earlier[line.key], line) for line in after.lines if line.type and line.key in earlier)
    return [(was, now) for was, now in kept if level_of(was) != level_of(now)]


def value_of(lines: Iterable[StatementLine]) -> Decimal | None:
    """Return the total value of some lines, or None while any has no value."""
    values = [line.value for line in lines]
    return None if None in values else total(filter(None, values))
