"""Sets another party's statement against ours, and says what each difference is made of."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from core.engine.decimals import ZERO, exact
from valuation.engine.reconciliation.causes import Cause, causes_of
from valuation.engine.reconciliation.entries import Entry, entries_of, net
from valuation.engine.reconciliation.pairing import paired

__all__ = ["Cause", "Difference", "Entry", "differences", "entries_of", "net"]


@dataclass(frozen=True, slots=True)
class Difference:
    """Each cause is by how many roubles it puts their NAV above ours. At least one side has the line."""

    ours: Entry | None
    theirs: Entry | None
    causes: Mapping[Cause, Decimal]

    @property
    def line(self) -> Entry:
        return next(filter(None, (self.ours, self.theirs)))

    @property
    def effect(self) -> Decimal:
        return sum(self.causes.values(), ZERO)


@exact
def differences(ours: Sequence[Entry], theirs: Sequence[Entry]) -> list[Difference]:
    """In the order of a statement. Their effects add up to their NAV less ours."""
    return [Difference(one, other, causes) for one, other in paired(ours, theirs) if (causes := causes_of(one, other))]
