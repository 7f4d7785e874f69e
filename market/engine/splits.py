"""Restates counts and prices across splits."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from math import prod

from core.engine.decimals import exact


@dataclass(frozen=True, slots=True)
class Split:
    """A split or a consolidation, with its new shares per old one."""

    date: date
    ratio: Decimal


@exact
def split_ratio(splits: Iterable[Split], stated_on: date, used_on: date) -> Decimal:
    """Return the new shares per old one between two days. Multiply a count by it, and divide a price."""
    return prod((split.ratio for split in splits if stated_on < split.date <= used_on), start=Decimal(1))
