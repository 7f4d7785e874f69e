"""Matches the other party's lines to ours."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from core.engine.decimals import ZERO, rounded
from valuation.engine.nav.enums import HOLDINGS, Item
from valuation.engine.reconciliation.entries import ComparedLine

AVERAGE_PLACES = 12


def pair_lines(
    ours: Sequence[ComparedLine], theirs: Sequence[ComparedLine]
) -> Iterator[tuple[ComparedLine | None, ComparedLine | None]]:
    """Yield matched lines in the order of a statement. One that the other side lacks is paired with None."""
    groups: defaultdict[tuple[int, str, str], tuple[list[ComparedLine], list[ComparedLine]]] = defaultdict(
        lambda: ([], [])
    )
    # Once a line does not name its collateral or its subject, it may be about any.
    unnamed = {each.item for each in (*ours, *theirs) if not (each.security or each.estate)} - {*HOLDINGS}
    for side, entries in enumerate((ours, theirs)):
        for each in entries:
            subject = ("", "") if each.item in unnamed else (each.security, each.estate)
            groups[list(Item).index(each.item), *subject][side].append(each)
    for key in sorted(groups):
        yield from _pairs(*_in_like_parts(*groups[key]))


def _in_like_parts(
    ours: list[ComparedLine], theirs: list[ComparedLine]
) -> tuple[list[ComparedLine], list[ComparedLine]]:
    """Sum each side's parts of a holding, unless both sides split it into the same lots or classes."""
    lines = [*ours, *theirs]
    is_one_holding = lines[0].item in HOLDINGS and len({each.currency for each in lines}) == 1
    has_one_rate = all(len({each.rate for each in side}) == 1 for side in (ours, theirs))
    classes = [sorted(each.measure or "" for each in side) for side in (ours, theirs)]
    if is_one_holding and has_one_rate and classes[0] != classes[1]:
        return [_summed(ours)], [_summed(theirs)]
    return ours, theirs


def _summed(lots: Sequence[ComparedLine]) -> ComparedLine:
    """Merge lots into one line, averaging what is stated for one unit. A figure that any lot lacks is left blank."""
    if len(lots) == 1:
        return lots[0]

    def total(name: str) -> Decimal | None:
        figures = [getattr(each, name) for each in lots]
        return None if None in figures else sum(figures, ZERO)

    def common(name: str) -> Any:
        stated = {getattr(each, name) for each in lots}
        return stated.pop() if len(stated) == 1 else None

    def average(name: str) -> Decimal | None:
        same: Decimal | None = common(name)
        if same is not None or total(name) is None or not (quantity := total("quantity")):
            return same
        return rounded(sum(getattr(each, name) * each.quantity for each in lots) / quantity, AVERAGE_PLACES)

    return replace(
        lots[0],
        value=sum((each.value for each in lots), ZERO),
        reference="",
        measure=common("measure"),
        quantity=total("quantity"),
        price=average("price"),
        accrued=average("accrued"),
        amount=total("amount"),
    )


def _agreeing(*names: str) -> Callable[[ComparedLine, ComparedLine], bool]:
    """Return a test that two lines agree in some fields. What one side leaves blank is no disagreement."""

    def agree(one: ComparedLine, other: ComparedLine) -> bool:
        stated = ((getattr(one, name), getattr(other, name)) for name in names)
        return all(first == second for first, second in stated if first and second)

    return agree


_DETAILS = ("security", "estate", "currency", "party", "due", "measure", "reference")
# From the strictest. Another party has references of its own, and may classify or date a line otherwise.
_LIKENESSES: Sequence[Callable[[ComparedLine, ComparedLine], bool]] = (
    lambda one, other: all(getattr(one, name) == getattr(other, name) for name in _DETAILS),
    *(_agreeing(*_DETAILS[:count]) for count in (7, 6, 5, 4)),
)


def _pairs(
    ours: list[ComparedLine], theirs: list[ComparedLine]
) -> Iterator[tuple[ComparedLine | None, ComparedLine | None]]:
    """Pair the lines of one item. Those of unequal value are paired only where neither could be another's match."""
    for alike in _LIKENESSES:
        for one in list(ours):
            if twin := next((each for each in theirs if each.value == one.value and alike(one, each)), None):
                yield ours.pop(ours.index(one)), theirs.pop(theirs.index(twin))
        for one in list(ours):
            found = [each for each in theirs if alike(one, each)]
            if len(found) == 1 and sum(alike(each, found[0]) for each in ours) == 1:
                yield ours.pop(ours.index(one)), theirs.pop(theirs.index(found[0]))
    for totals, parts in ((theirs, ours), (ours, theirs)):
        _drop_totals(totals, parts)
    yield from ((one, None) for one in ours)
    yield from ((None, other) for other in theirs)


def _drop_totals(totals: list[ComparedLine], parts: list[ComparedLine]) -> None:
    """Remove each line that is exactly the sum of all the other side's that it could stand for, and those too."""
    for line in list(totals):
        covered = [each for each in parts if _LIKENESSES[-1](line, each)]
        if line.item not in HOLDINGS and len(covered) > 1 and sum(each.value for each in covered) == line.value:
            totals.remove(line)
            parts[:] = [each for each in parts if not _LIKENESSES[-1](line, each)]
