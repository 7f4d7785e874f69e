"""Makes a value comparable with an earlier one, so that a split or a payment is not taken for a move."""

from collections import defaultdict
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from core.engine.decimals import exact
from core.engine.notes import CannotCalculate
from market.engine.splits import restated_count
from valuation.engine.fair_value.facts import Facts
from valuation.engine.fair_value.result import FairValue


class HeldValue(NamedTuple):
    """What one unit is worth with its splits and payments undone.

    `worth[n]` is what it has become if it was held since before `changes[n]`. The last is today's value.
    """

    changes: list[date]
    worth: list[Decimal]


@exact
def held_since(first: date, day: date, facts: Facts, result: FairValue) -> HeldValue:
    """Return what a unit held since any day from `first` is worth today.

    It is empty with no value, and for a matured bond's principal, which moves only as it is repaid.
    """
    if result.value is None or any(note.code == "unpaid_principal" for note in result.steps[-1].notes):
        return HeldValue([], [])
    paid = {} if result.impairment else _payments(first, day, facts)
    changes = sorted({*paid, *(split.date for split in facts.splits if first < split.date <= day)})
    worth = [result.value]
    for change in reversed(changes):
        worth.insert(0, restated_count(worth[0], facts.splits, change - date.resolution, change) + paid.get(change, 0))
    return HeldValue(changes, worth)


def _payments(first: date, day: date, facts: Facts) -> dict[date, Decimal]:
    paid: defaultdict[date, Decimal] = defaultdict(Decimal)
    if bond := facts.bond:
        for payment in bond.payments:
            if first < payment.date <= day:
                for amount in (bond.coupon, bond.principal):
                    with suppress(CannotCalculate):  # what is not known is left to show as a move
                        paid[payment.date] += amount(payment)
    return paid
