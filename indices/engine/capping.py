"""Weight factors: the issuer cap, the bank cap and the floor."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter

from core.engine.decimals import ZERO, exact, ratio, total
from core.engine.notes import CannotCalculate, Note
from indices.engine.rules import Caps

ONE = Decimal(1)
WEIGHT_PLACES = 10


@dataclass(frozen=True, slots=True)
class SecuritySize:
    """A security's market value before capping, with its issuer."""

    code: str
    issuer: str
    size: Decimal
    is_bank: bool = False


@dataclass(frozen=True, slots=True)
class Weight:
    """A security's weight factor and its weight. `uncapped` is its share of all the sizes that were weighed."""

    factor: Decimal
    weight: Decimal
    uncapped: Decimal


@dataclass(frozen=True, slots=True)
class Weighing:
    """The result of capping. `steps` list each cap and each security dropped, in order, with weights in percent."""

    weights: Mapping[str, Weight]
    steps: tuple[Note, ...]


@dataclass(frozen=True, slots=True)
class Capping:
    """The securities that stay, in the order of their codes, with each issuer's factor and the steps taken."""

    kept: list[SecuritySize]
    factors: dict[str, Decimal]
    steps: tuple[Note, ...]
    everything: Decimal

    @exact
    def weighing(self) -> Weighing:
        """Return the factors with the weights that they give."""
        whole, weights = total(each.size * self.factors[each.issuer] for each in self.kept), {}
        for security in self.kept:
            factor = self.factors[security.issuer]
            weight = ratio(security.size * factor, whole, WEIGHT_PLACES)
            weights[security.code] = Weight(factor, weight, ratio(security.size, self.everything, WEIGHT_PLACES))
        return Weighing(weights, self.steps)


def weights_from_sizes(securities: Iterable[SecuritySize], caps: Caps) -> Weighing:
    """Return the factors that hold issuers and banks to their caps, dropping securities under the floor."""
    return capping_from_sizes(securities, caps).weighing()


@exact
def capping_from_sizes(securities: Iterable[SecuritySize], caps: Caps) -> Capping:
    """Hold issuers and banks to their caps, and drop the securities under the floor."""
    left = sorted(securities, key=attrgetter("code"))
    if not left or not all(security.size > 0 for security in left):
        raise CannotCalculate("nothing_to_weigh")
    everything = total(security.size for security in left)
    steps: list[Note] = []
    while True:
        factors = _factors(left, caps, steps)
        if not caps.allows_zero:  # before the floor, which would drop the largest issuer as the smallest
            check_factors(factors, caps.places)
        capped = [security.size * factors[security.issuer] for security in left]
        smallest, whole = min(capped), total(capped)
        if caps.floor is None or smallest >= caps.floor * whole:
            return Capping(left, factors, tuple(steps), everything)
        dropped = left.pop(capped.index(smallest))
        steps.append(Note.of("dropped", security=dropped.code, weight=percent_of(smallest, whole)))


def check_factors(factors: Mapping[str, Decimal], places: int) -> None:
    """Raise `CannotCalculate` if a factor has rounded to zero, which would leave its holder out unannounced."""
    if lost := sorted(code for code, factor in factors.items() if not factor):
        raise CannotCalculate("zero_factor", codes=", ".join(lost), places=Decimal(places))


@dataclass(frozen=True)
class _Shared:
    """Weight per unit of size: each capped issuer's own, and one for all the `others`."""

    capped: dict[str, Fraction]
    others: dict[str, Decimal]
    scale: Fraction


def _factors(securities: list[SecuritySize], caps: Caps, steps: list[Note]) -> dict[str, Decimal]:
    sizes: dict[str, Decimal] = {}
    for security in securities:
        sizes[security.issuer] = sizes.get(security.issuer, ZERO) + security.size
    banks = {security.issuer for security in securities if security.is_bank}
    everyone = _share_out(ONE, sizes, caps.issuer, "too_few_issuers", steps)
    sides = [everyone]
    banks_weight = sum(everyone.capped.get(bank, everyone.scale) * Fraction(sizes[bank]) for bank in banks)
    if caps.banks is not None and banks_weight > caps.banks:
        weight = percent_of(Decimal(banks_weight.numerator), Decimal(banks_weight.denominator))
        steps.append(Note.of("banks_capped", weight=weight, cap=100 * caps.banks))
        rest = {issuer: size for issuer, size in sizes.items() if issuer not in banks}
        sides = [
            _share_out(caps.banks, {bank: sizes[bank] for bank in banks}, caps.issuer, "too_few_issuers", steps),
            _share_out(1 - caps.banks, rest, caps.issuer, "too_few_non_banks", steps),
        ]
    largest = max(side.scale for side in sides)
    factors = {
        issuer: factor_of(scale / largest, caps.places) for side in sides for issuer, scale in side.capped.items()
    }
    for side in sides:
        factors |= dict.fromkeys(side.others, factor_of(side.scale / largest, caps.places))
    return factors


def _share_out(
    share: Decimal, sizes: Mapping[str, Decimal], cap: Decimal | None, too_few: str, steps: list[Note]
) -> _Shared:
    cap = ONE if cap is None else cap
    if len(sizes) * cap < share:
        raise CannotCalculate(too_few, issuers=Decimal(len(sizes)), cap=100 * cap, share=100 * share)
    others, capped = dict(sizes), dict[str, Fraction]()
    while True:
        whole = total(others.values())
        most = cap * whole
        over = sorted([issuer for issuer, size in others.items() if size * share > most])
        if not over:
            return _Shared(capped, others, Fraction(share) / Fraction(whole))
        for issuer in over:
            size = others.pop(issuer)
            capped[issuer] = Fraction(cap) / Fraction(size)
            steps.append(Note.of("issuer_capped", issuer=issuer, weight=percent_of(size * share, whole), cap=100 * cap))
        share -= cap * len(over)


def factor_of(relative: Fraction, places: int) -> Decimal:
    """Round a weight per unit of size, taken against the largest, into a weight factor."""
    return ratio(Decimal(relative.numerator), Decimal(relative.denominator), places)


def percent_of(part: Decimal, whole: Decimal) -> Decimal:
    """Return a weight as the steps state it."""
    return ratio(100 * part, whole, 4)
