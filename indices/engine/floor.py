"""The floor's drops among thousands of securities, in near linear time.

`capping` weighs everything again after each drop. Here the totals and rankings are kept from one drop to the next, so
a round reads only the capped issuers and the smallest security of each side. `capping` takes every other round.
"""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import islice, takewhile

from core.engine.decimals import ZERO, exact, rounded, total
from core.engine.notes import Note
from indices.engine.capping import ONE, Capping, SecuritySize, capping_from_sizes, factor_of, percent_of
from indices.engine.rules import Caps

DIGITS = 30  # on either side of the point, of the 100 that arithmetic has


@exact
def capping_of_many(securities: Collection[SecuritySize], caps: Caps) -> Capping:
    """Return just what `capping_from_sizes` does, for securities whose codes differ."""
    banks, rest = ({each.issuer for each in securities if each.is_bank == side} for side in (True, False))
    if caps.floor is None or banks & rest or not all(_adds_exactly(each.size) for each in securities):
        return capping_from_sizes(securities, caps)
    field, steps = _Field(securities, caps), list[Note]()
    while dropping := field.drop_under(caps.floor):
        steps += dropping
    last = capping_from_sizes([each for issues in field.issues.values() for each in issues], caps)
    return replace(last, steps=(*steps, *last.steps), everything=total(each.size for each in securities))


def _adds_exactly(size: Decimal) -> bool:
    """Say whether a size is positive, and so short that a running total of such never differs from a fresh one."""
    return 0 < size < 10**DIGITS and size == rounded(size, DIGITS)


class _Pool:
    """Issuers that share a weight, ranked by their sizes and by their smallest securities."""

    def __init__(self) -> None:
        self.whole = ZERO
        self.by_size: list[tuple[Decimal, str]] = []
        self.by_smallest: list[tuple[Decimal, str, str]] = []

    def add(self, size: Decimal, smallest: SecuritySize) -> None:
        self.whole += size
        insort(self.by_size, (size, smallest.issuer))
        insort(self.by_smallest, (smallest.size, smallest.code, smallest.issuer))

    def remove(self, size: Decimal, smallest: SecuritySize) -> None:
        self.whole -= size
        del self.by_size[bisect_left(self.by_size, (size, smallest.issuer))]
        del self.by_smallest[bisect_left(self.by_smallest, (smallest.size, smallest.code, smallest.issuer))]

    def share_out(self, share: Decimal, cap: Decimal, steps: list[Note]) -> tuple[dict[str, Decimal], Fraction] | None:
        """Return the capped issuers' sizes, and the others' weight per unit of size. None means too few issuers."""
        if not self.by_size or len(self.by_size) * cap < share:
            return None
        capped, whole = dict[str, Decimal](), self.whole
        while over := sorted(self._over(cap * whole, share, skipping=len(capped))):
            for issuer, size in over:
                weight = percent_of(size * share, whole)
                steps.append(Note.of("issuer_capped", issuer=issuer, weight=weight, cap=100 * cap))
            capped.update(over)
            whole -= total(size for _issuer, size in over)
            share -= cap * len(over)
        return capped, Fraction(share) / Fraction(whole)

    def _over(self, most: Decimal, share: Decimal, skipping: int) -> Iterator[tuple[str, Decimal]]:
        largest = ((issuer, size) for size, issuer in islice(reversed(self.by_size), skipping, None))
        return takewhile(lambda each: each[1] * share > most, largest)


_Side = tuple[_Pool, dict[str, Decimal], Fraction]


class _Field:
    """The securities that are left. Each issuer's `issues` end with its smallest."""

    def __init__(self, securities: Collection[SecuritySize], caps: Caps) -> None:
        self.caps, self.cap = caps, ONE if caps.issuer is None else caps.issuer
        self.everyone, self.banks, self.rest = _Pool(), _Pool(), _Pool()
        self.issues: defaultdict[str, list[SecuritySize]] = defaultdict(list)
        for security in sorted(securities, key=lambda each: (each.size, each.code), reverse=True):
            self.issues[security.issuer].append(security)
        self.sizes = {issuer: total(each.size for each in own) for issuer, own in self.issues.items()}
        for issuer, own in self.issues.items():
            for pool in self._pools_of(own[-1]):
                pool.add(self.sizes[issuer], own[-1])

    def drop_under(self, floor: Decimal) -> list[Note]:
        """Drop the smallest security, and return the round's steps.

        There are none if it stays, if the caps cannot be met, or if a factor is zero, which ties unlike sizes.
        """
        steps: list[Note] = []
        if not (sides := self._sides(steps)) or not all(scale for _pool, _capped, scale in sides):
            return []
        groups = list(self._groups(sides))
        if not all(factor for factor, _size, _smallest in groups):
            return []
        whole = total(factor * size for factor, size, _smallest in groups)
        least, code, issuer = min((factor * each.size, each.code, each.issuer) for factor, _size, each in groups)
        if least >= floor * whole:
            return []
        self._drop(issuer)
        return [*steps, Note.of("dropped", security=code, weight=percent_of(least, whole))]

    def _sides(self, steps: list[Note]) -> list[_Side]:
        if not (shared := self.everyone.share_out(ONE, self.cap, steps)):
            return []
        (capped, scale), most = shared, self.caps.banks
        of_banks = [size for issuer, size in capped.items() if self.issues[issuer][-1].is_bank]
        of_all_banks = Fraction(self.cap * len(of_banks)) + scale * Fraction(self.banks.whole - total(of_banks))
        if most is None or of_all_banks <= most:
            return [(self.everyone, capped, scale)]
        weight = percent_of(Decimal(of_all_banks.numerator), Decimal(of_all_banks.denominator))
        steps.append(Note.of("banks_capped", weight=weight, cap=100 * most))
        banks, rest = self.banks.share_out(most, self.cap, steps), self.rest.share_out(1 - most, self.cap, steps)
        return [(self.banks, *banks), (self.rest, *rest)] if banks and rest else []

    def _groups(self, sides: list[_Side]) -> Iterator[tuple[Decimal, Decimal, SecuritySize]]:
        """Yield each factor, with the whole size and the smallest security of those that have it."""
        largest, places = max(scale for _pool, _capped, scale in sides), self.caps.places
        for pool, capped, scale in sides:
            for issuer, size in capped.items():
                yield factor_of(Fraction(self.cap) / Fraction(size) / largest, places), size, self.issues[issuer][-1]
            issuer = next(issuer for _size, _code, issuer in pool.by_smallest if issuer not in capped)
            yield factor_of(scale / largest, places), pool.whole - total(capped.values()), self.issues[issuer][-1]

    def _drop(self, issuer: str) -> None:
        own, before = self.issues[issuer], self.sizes[issuer]
        dropped = own.pop()
        self.sizes[issuer] -= dropped.size
        for pool in self._pools_of(dropped):
            pool.remove(before, dropped)
            if own:
                pool.add(self.sizes[issuer], own[-1])

    def _pools_of(self, security: SecuritySize) -> tuple[_Pool, _Pool]:
        return self.everyone, self.banks if security.is_bank else self.rest
