"""Exact ratios, such as 1/3, and the decimals that stand for them in the database and in evidence.

A decimal of up to `PLACES` places means itself. A fraction that has no such decimal is kept to twice as many places,
which nobody can enter, and which fit only one fraction of terms as short as ours. So nothing is lost, or guessed.
"""

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from core.engine.decimals import CONTEXT, plain, ratio

PLACES = 20
_TERM_DIGITS = 12
_FRACTION = re.compile(rf"(\d{{1,{_TERM_DIGITS}}}) ?[/⁄] ?(\d{{1,{_TERM_DIGITS}}})", re.ASCII)


@dataclass(frozen=True, slots=True)
class Ratio:
    """So many `new` units for so many `old`. It divides last, so a result that has an end comes out exact."""

    new: Decimal = Decimal(1)
    old: Decimal = Decimal(1)

    @classmethod
    def of(cls, stored: Decimal) -> "Ratio":
        """Return the ratio that a stored decimal stands for."""
        if _places(stored) > PLACES:
            near = Fraction(stored).limit_denominator(10**_TERM_DIGITS)
            if as_stored(near) == stored:
                return cls(Decimal(near.numerator), Decimal(near.denominator))
        return cls(stored)

    def __mul__(self, other: "Ratio") -> "Ratio":
        return Ratio(CONTEXT.multiply(self.new, other.new), CONTEXT.multiply(self.old, other.old))

    def __str__(self) -> str:
        return f"{plain(self.new)}/{plain(self.old)}" if self.is_fraction else plain(self.new)

    @property
    def is_fraction(self) -> bool:
        return self.old != 1

    @property
    def inverse(self) -> "Ratio":
        return Ratio(self.old, self.new)

    def times(self, figure: Decimal) -> Decimal:
        return CONTEXT.divide(CONTEXT.multiply(figure, self.new), self.old)


def as_stored(fraction: Fraction) -> Decimal:
    """Return the decimal that stands for a fraction."""
    return Decimal(plain(ratio(Decimal(fraction.numerator), Decimal(fraction.denominator), 2 * PLACES)))


def read_fraction(text: str) -> Decimal | None:
    """Return the decimal that stands for a fraction such as 1/3 or 3/2, or None if the text is not one."""
    found = _FRACTION.fullmatch(text.strip())
    return as_stored(Fraction(int(found[1]), int(found[2]))) if found and int(found[2]) else None


def rounded_from(stored: Decimal) -> Ratio | None:
    """Return the simple fraction of which a decimal looks like a rounding, as 0.3333 does of 1/3."""
    places = _places(stored)
    if not 3 <= places <= PLACES:
        return None
    # Longer terms than these come as close to any decimal by chance.
    near = Fraction(stored).limit_denominator(min(int(10 ** (places / 2 - 1)), 10**_TERM_DIGITS))
    endless = Ratio.of(as_stored(near))
    return endless if endless.is_fraction and abs(near - Fraction(stored)) * 10**places < 1 else None


def _places(number: Decimal) -> int:
    return len(plain(number).partition(".")[2])
