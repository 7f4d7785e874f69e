"""Counts in parts of a share, so that after a split such as 1/3 every sum and threshold is still exact."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from core.engine.decimals import SHARE_PLACES, exact, plain, ratio
from core.engine.notes import Note
from freefloat.engine.facts import Facts
from freefloat.engine.result import Result
from freefloat.engine.rules import Segment


@exact
def decisions_in_parts(facts: Facts, parts: Decimal) -> Facts:
    """Return the facts with each judgement's count in parts, so many to a share."""
    decisions = {code: replace(each, deduct=each.deduct * parts) for code, each in facts.decisions.items()}
    return replace(facts, decisions=decisions)


def note_in_shares(note: Note, parts: Decimal) -> Note:
    """Return a note whose figures are counts of parts, with counts of shares."""
    return replace(note, figures={name: _in_shares(count, parts) for name, count in note.figures.items()})


def result_in_shares(result: Result, parts: Decimal) -> Result:
    """Return a result whose counts are of parts, with counts of shares. Its warnings stay as they are."""

    def by_segment(counts: Mapping[Segment, Decimal]) -> dict[Segment, Decimal]:
        return {segment: _in_shares(count, parts) for segment, count in counts.items()}

    return replace(
        result,
        total=_in_shares(result.total, parts),
        free=_in_shares(result.free, parts),
        excluded=by_segment(result.excluded),
        unlisted=_in_shares(result.unlisted, parts),
        holders=tuple(
            replace(
                each,
                stake=_in_shares(each.stake, parts),
                excluded=by_segment(each.excluded),
                open_shares=_in_shares(each.open_shares, parts),
            )
            for each in result.holders
        ),
        groups=tuple(replace(each, stake=_in_shares(each.stake, parts)) for each in result.groups),
    )


def _in_shares(count: Decimal, parts: Decimal) -> Decimal:
    return Decimal(plain(ratio(count, parts, SHARE_PLACES)))
