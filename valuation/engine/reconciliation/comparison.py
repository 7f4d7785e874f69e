"""Sets another party's statement against ours, and says what each difference is made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.engine.decimals import ZERO, exact
from valuation.engine.reconciliation.causes import DifferenceCause, causes_of
from valuation.engine.reconciliation.entries import ComparedLine
from valuation.engine.reconciliation.pairing import pair_lines


@dataclass(frozen=True, slots=True)
class Difference:
    """A line on which the two statements disagree.

    Each cause is by how many roubles it puts their NAV above ours. At least one side has the line.
    """

    ours: ComparedLine | None
    theirs: ComparedLine | None
    causes: Mapping[DifferenceCause, Decimal]

    @property
    def line(self) -> ComparedLine:
        return next(filter(None, (self.ours, self.theirs)))

    @property
    def effect(self) -> Decimal:
        return sum(self.causes.values(), ZERO)

    @property
    def stated_effect(self) -> Decimal | None:
        """The effect, or None if only quantities were compared."""
        return None if self.line.unvalued else self.effect


@exact
def differences(ours: Sequence[ComparedLine], theirs: Sequence[ComparedLine]) -> list[Difference]:
    """Return the differences between two statements, in order. Their effects add up to their NAV less ours."""
    return [
        Difference(one, other, causes) for one, other in pair_lines(ours, theirs) if (causes := causes_of(one, other))
    ]
