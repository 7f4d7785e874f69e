"""Compares two calculations, holder by holder."""

from dataclasses import dataclass
from decimal import Decimal

from core.engine.decimals import ZERO, exact
from freefloat.engine.evidence import Evidence
from freefloat.engine.result import Holder, Result


@dataclass(frozen=True, slots=True)
class HolderChange:
    """One holder's position in two calculations.

    `effect` is what the holder added to the unrounded coefficient. All effects add up to its whole change.
    """

    name: str
    before: Holder | None
    after: Holder | None
    effect: Decimal


@exact
def changes_between(old: Evidence, new: Evidence) -> list[HolderChange]:
    """Return the holders whose position changed, the largest effects first."""
    before = {holder.code: holder for holder in old.result.holders}
    after = {holder.code: holder for holder in new.result.holders}
    parties = {**old.facts.parties, **new.facts.parties}
    changes = []
    for code in before.keys() | after.keys():
        was, now = before.get(code), after.get(code)
        effect = _part_not_free(was, old.result) - _part_not_free(now, new.result)
        if effect or _position(was) != _position(now):
            changes.append(HolderChange(parties[code].name, was, now, effect))
    return sorted(changes, key=lambda change: (-abs(change.effect), change.name))


def _part_not_free(holder: Holder | None, result: Result) -> Decimal:
    return holder.not_free / result.total if holder else ZERO


def _position(holder: Holder | None) -> object:
    return holder and (holder.stake, holder.segment, holder.excluded)
