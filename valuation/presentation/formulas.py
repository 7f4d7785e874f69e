"""Excel formulas that know their own result, so that a file reads in a viewer that does not calculate.

They are made of numbers and cell addresses only: no text can get into one.
"""

import operator
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from core.engine import decimals

# Excel works in binary, where an exact 547.5 may come out as 547.4999…. Rounding this far out puts it back.
NOISE_PLACES = 9
_GUESS_PLACES = 15

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_OPERATORS: dict[str, tuple[int, Callable[[Decimal, Decimal], Decimal]]] = {
    "+": (_SUM, operator.add),
    "-": (_SUM, operator.sub),
    "*": (_PRODUCT, operator.mul),
    "/": (_PRODUCT, operator.truediv),
    "^": (_POWER, operator.pow),
}


@dataclass(frozen=True)
class Formula:
    """An Excel formula with its result.

    `binding` is how tightly its last operation holds, which decides where brackets are needed.
    """

    text: str
    value: Decimal
    binding: int = _ATOM

    @classmethod
    def of(cls, operand: "Operand") -> "Formula":
        return operand if isinstance(operand, Formula) else cls(str(operand), Decimal(operand))

    def __add__(self, other: "Operand") -> "Formula":
        return _joined(self, "+", other)

    def __radd__(self, other: int) -> "Formula":
        return _joined(other, "+", self)

    def __sub__(self, other: "Operand") -> "Formula":
        return _joined(self, "-", other)

    def __rsub__(self, other: int) -> "Formula":
        return _joined(other, "-", self)

    def __mul__(self, other: "Operand") -> "Formula":
        return _joined(self, "*", other)

    def __rmul__(self, other: int) -> "Formula":
        return _joined(other, "*", self)

    def __truediv__(self, other: "Operand") -> "Formula":
        return _joined(self, "/", other)

    def __rtruediv__(self, other: int) -> "Formula":
        return _joined(other, "/", self)

    def __pow__(self, other: "Operand") -> "Formula":
        return _joined(self, "^", other)

    def __neg__(self) -> "Formula":
        """Negate the formula. Excel reads -x^2 as (-x)^2, so anything but a single term is bracketed."""
        return Formula(f"-{self.bracketed(_ATOM)}", -self.value, _PRODUCT)

    def bracketed(self, needed: int) -> str:
        return self.text if self.binding >= needed else f"({self.text})"


Operand = Formula | int


def rounded(figure: Formula, places: int) -> Formula:
    return Formula(f"ROUND({figure.text},{places})", decimals.rounded(figure.value, places))


def exp(power: Formula) -> Formula:
    return Formula(f"EXP({power.text})", power.value.exp())


def total(column: Sequence[Formula]) -> Formula:
    return Formula(f"SUM({_span(column)})", decimals.total(cell.value for cell in column))


def median(column: Sequence[Formula]) -> Formula:
    return Formula(f"MEDIAN({_span(column)})", statistics.median(cell.value for cell in column))


def xirr(amounts: Sequence[Formula], dates: Sequence[Formula], rate: Decimal) -> Formula:
    """Return the yearly rate at which dated amounts are worth nothing.

    Its known value is also the search's first guess.
    """
    return Formula(f"XIRR({_span(amounts)},{_span(dates)},{decimals.rounded(rate, _GUESS_PLACES):f})", rate)


def ascending(*figures: Operand) -> Formula:
    """Return a formula that gives 1 if no figure is greater than the next, and else 0."""
    pairs = list(pairwise(map(Formula.of, figures)))
    tests = ",".join(f"{left.text}<={right.text}" for left, right in pairs)
    holds = all(left.value <= right.value for left, right in pairs)
    return Formula(f"IF(AND({tests}),1,0)" if pairs[1:] else f"IF({tests},1,0)", Decimal(holds))


def _span(column: Sequence[Formula]) -> str:
    """Return the range of cells that lie one under another."""
    return f"{column[0].text}:{column[-1].text.rpartition('!')[2]}"


def _joined(first: Operand, sign: str, second: Operand) -> Formula:
    left, right, (binding, apply) = Formula.of(first), Formula.of(second), _OPERATORS[sign]
    text = f"{left.bracketed(binding)}{sign}{right.bracketed(binding + 1)}"
    return Formula(text, apply(left.value, right.value), binding)
