"""The quick way through a large register, in which no rule touches nearly any holder.

Such a holder needs no classifying. What takes the time is reaching into a million records in no order, so each pass
here reads memory in turn. `holders.Classifier` is the reference, and still takes everyone else.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from itertools import chain, compress, islice, repeat
from operator import attrgetter, eq
from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.engine.decimals import ZERO
from freefloat.engine.facts import Facts, RegisterRow
from freefloat.engine.result import Holder
from freefloat.engine.rules import Rules, Segment

BATCH = 128  # holders whose codes and stakes fit the processor's cache together


def split_off_small(
    rows: Sequence[RegisterRow], facts: Facts, rules: Rules, issued: Decimal, related: Collection[str]
) -> tuple[list[RegisterRow], list[RegisterRow]]:
    """Return the rows of the holders that no rule touches, and the other rows. `related` are those that ties may."""
    in_order = sorted(map(attrgetter("holder"), rows))
    repeated = compress(in_order, map(eq, in_order, islice(in_order, 1, None)))
    judged = (code for code, party in facts.parties.items() if party.kind in rules.judgement_kinds)
    named = {*related, *facts.decisions, *repeated, *judged, *filter(None, map(attrgetter("nominee"), rows))}
    # In a loop of their own, the processor can wait for several look-ups at once.
    are_named = list(map(named.__contains__, map(attrgetter("holder"), rows)))
    large = rules.large_stake * issued
    small, others = [], []
    for row, is_named in zip(rows, are_named, strict=True):
        if is_named or row.shares >= large or row.encumbered or row.restricted or row.deduct:
            others.append(row)
        else:
            small.append(row)
    return small, others


def largest_first(small: Sequence[RegisterRow], others: Sequence[Holder]) -> Iterator[Holder]:
    """Yield the holders of the small rows among the others. Equal stakes come in the order of their codes."""
    # As text, not as objects: each holder then gets a copy of its code beside it in memory.
    codes = np.array([*map(attrgetter("holder"), small), *map(attrgetter("code"), others)], np.str_)
    stakes = np.fromiter(chain(map(attrgetter("shares"), small), map(attrgetter("stake"), others)), object)
    whole = _as_integers(stakes)
    order, count, nothing = _order(codes, stakes, whole), len(small), dict[Segment, Decimal]()
    in_order = (ZERO + each for each in stakes[order]) if whole is None else _shared(whole[order])
    for start in range(0, len(order), BATCH):
        places = order[start : start + BATCH]
        for place, code, stake in zip(places.tolist(), codes[places].tolist(), in_order, strict=False):
            if place < count:
                yield Holder(code, stake, None, (), None, nothing, None, ZERO, "")
            else:
                yield others[place - count]


def _shared(ordered: NDArray[np.int64]) -> Iterator[Decimal]:
    """Yield ordered integers as decimals, with one object for equal ones. Thousands hold the same few lots."""
    firsts = np.flatnonzero(np.diff(ordered, prepend=ordered[0] ^ 1))
    lengths = np.diff(firsts, append=len(ordered))
    return chain.from_iterable(map(repeat, map(Decimal, ordered[firsts].tolist()), lengths.tolist()))


def _order(codes: NDArray[Any], stakes: NDArray[Any], whole: NDArray[np.int64] | None) -> NDArray[np.intp]:
    by_code = np.argsort(codes, kind="stable")
    if whole is None:
        return np.array(sorted(by_code.tolist(), key=stakes.__getitem__, reverse=True), np.intp)
    return by_code[np.argsort(~whole[by_code], kind="stable")]


def _as_integers(stakes: NDArray[Any]) -> NDArray[np.int64] | None:
    """Return the stakes as machine integers, or None unless each is one and is written with no decimals."""
    if all(map(ZERO.same_quantum, stakes)):
        with suppress(OverflowError):
            return np.fromiter(map(int, stakes), np.int64, len(stakes))
    return None
