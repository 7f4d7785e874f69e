"""The checks of all the days of a what-if run. Estimates clear most days at once, and `Checker` judges the rest."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import pairwise

from core.engine.dates import stretches
from core.engine.lazy import NDArray, np
from core.engine.notes import CannotCalculate, Note
from indices.engine.bases import Base, Member, member_size
from indices.engine.checks import Checker, overdue_exclusions
from indices.engine.closes import Close, Run
from indices.engine.controls import Controls
from indices.engine.estimates import estimate_of
from indices.engine.market import Market
from indices.engine.moves import move_of
from indices.engine.rules import Definition, Rules

# A figure is cleared only if it is this far inside its limit, which is far more than floats can be out by.
MARGIN = 1e-9

Flags = NDArray["np.bool_"]


def doubts_of(run: Run, market: Market, definition: Definition, controls: Controls) -> tuple[Note, ...]:
    """Return the failed checks of every day of a run."""
    checker, closes = Checker(market, definition, run.bases, controls), list(run.closes.values())
    beginnings = [*run.bases.days, *definition.versions.days, *controls.limits.days, *controls.move_limits.days]
    doubts, start = list[Note](), 0
    for days in stretches([close.date for close in closes[1:]], beginnings):
        own = closes[start : start + len(days) + 1]
        with np.errstate(all="ignore"):  # a NaN clears nothing
            clear = _cleared(checker, own)
        for position in np.flatnonzero(~clear).tolist():
            doubts += checker.doubts(own[position], own[position + 1])
        start += len(days)
    return tuple(doubts)


def _cleared(checker: Checker, closes: Sequence[Close]) -> Flags:
    """Return which closes after the first surely pass every check. They share a base, rules and limits."""
    controls, market, days = checker.controls, checker.market, [close.date for close in closes]
    clear = np.full(len(days) - 1, not (controls.pending or controls.missed_reviews))
    if (limit := controls.move_limits.latest(days[1])) and limit.value is not None:
        clear &= _moves_within(np.array([float(close.value) for close in closes]), limit.value)
    if not checker.bases.days:
        return clear
    found = checker.bases.latest(days[1])
    if (
        found is None
        or any(market.papers[member.code].bond for member in found.value.members)
        or any(overdue_exclusions(found.value, days[-1], market))
    ):
        return np.zeros_like(clear)
    for passed in _share_checks(checker, found.value, days):
        clear &= passed
    return clear


def _share_checks(checker: Checker, base: Base, days: Sequence[date]) -> Iterator[Flags]:
    market, limits, rules = checker.market, checker.controls.limits_on(days[1]), checker.definition.on(days[1])
    estimate = estimate_of(market, base, rules.price, days)
    if (limit := limits.share_move) is not None:
        yield np.logical_and.reduce(_moves_within(estimate.prices, limit))
        for member in estimate.eventful:
            moves = (move_of(member, checker.bases, before, day, market, rules) for before, day in pairwise(days))
            yield np.array([move is None or abs(move.percent) <= limit for move in moves])
    if (least := limits.least_priced) is None or (least <= 100 and not estimate.eventful and estimate.priced.all()):
        return
    # The usual weight is the whole at most. An eventful share counts as unpriced, which can only lower the day's.
    prices, own = estimate.prices[:, 1:], estimate.priced[:, 1:]
    priced, whole = estimate.units @ (prices * own), estimate.units @ prices
    for member in estimate.eventful:
        whole += [_amount(member, base, day, market, rules) for day in days[1:]]
    yield priced / whole > float(least) / 100 + MARGIN


def _moves_within(levels: NDArray[np.float64], percent: Decimal) -> Flags:
    """Return where each level is surely within so many percent of the one before it."""
    ratios = levels[..., 1:] / levels[..., :-1]
    return (levels[..., :-1] > 0) & (np.abs(ratios - 1) + MARGIN * np.abs(ratios) < float(percent) / 100 - MARGIN)


def _amount(member: Member, base: Base, day: date, market: Market, rules: Rules) -> float:
    try:
        return float(member.factor * member_size(member, base, day, market, rules))
    except CannotCalculate:
        return np.nan
