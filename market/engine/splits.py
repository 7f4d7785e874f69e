"""Restates counts and prices across splits."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.engine.ratios import Ratio


@dataclass(frozen=True, slots=True)
class Split:
    """A split or a consolidation, with its new shares per old one as `core.engine.ratios` stores them."""

    date: date
    ratio: Decimal


def ratio_between(splits: Iterable[Split], stated_on: date, used_on: date) -> Ratio:
    """Return the new shares per old one between two days, exactly."""
    whole = Ratio()
    for split in splits:
        if stated_on < split.date <= used_on:
            whole *= Ratio.of(split.ratio)
    return whole


def restated_count(count: Decimal, splits: Iterable[Split], stated_on: date, used_on: date) -> Decimal:
    """Return a count of one day in the shares of a later one."""
    return ratio_between(splits, stated_on, used_on).times(count)


def restated_price(price: Decimal, splits: Iterable[Split], stated_on: date, used_on: date) -> Decimal:
    """Return a price of one day for a share of a later one."""
    return ratio_between(splits, stated_on, used_on).inverse.times(price)


def split_ratio(splits: Iterable[Split], stated_on: date, used_on: date) -> Decimal:
    """Return the new shares per old one between two days, to compare or to show. A third has no exact decimal."""
    return restated_count(Decimal(1), splits, stated_on, used_on)
