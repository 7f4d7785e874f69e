"""The scales that a sheet's figures are written in."""

from dataclasses import dataclass, field
from decimal import Decimal


@dataclass(frozen=True, slots=True)
class Doubt:
    """A text that mentions a scale, and may or may not be about the figures."""

    text: str
    row: int | None
    scale: Decimal


@dataclass
class Scaling:
    """What a sheet's figures must be multiplied by. It is complete once all the rows are read."""

    columns: dict[str, Decimal] = field(default_factory=dict)
    # By a row's number and a column.
    cells: dict[tuple[int, str], Decimal] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)

    def of(self, row: int, column: str) -> Decimal | None:
        """Return the scale of a cell, or None if nothing states one."""
        return self.cells.get((row, column)) or self.columns.get(column)

    def states(self, column: str) -> bool:
        return column in self.columns or any(name == column for _row, name in self.cells)

    def largest(self, column: str) -> int:
        in_cells = (scale for (_row, name), scale in self.cells.items() if name == column)
        return int(max([1, self.columns.get(column, 1), *in_cells]))
