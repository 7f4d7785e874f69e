"""The three formulas: what each reads on one day, and the close that it gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from core.engine.decimals import exact, ratio, total
from core.engine.notes import CannotCalculate, Note
from indices.engine.rules import Rules

FORMAT = "fairfloat.index-value/1"


@dataclass(frozen=True, slots=True)
class Close:
    """A day's value, and all that the next day needs of it. `weights` and `shares` are a composite's."""

    date: date
    value: Decimal
    divisor: Decimal | None = None
    weights: Mapping[str, Decimal] = field(default_factory=dict)
    shares: Mapping[str, Decimal] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class ShareLine:
    code: str
    price: Decimal
    priced_on: date
    frozen: bool
    quantity: Decimal
    freefloat: Decimal
    factor: Decimal

    @property
    @exact
    def amount(self) -> Decimal:
        return self.price * self.quantity * self.freefloat * self.factor


@dataclass(frozen=True, slots=True)
class Adjustment:
    """The old and the new make-up, each priced at the previous close."""

    old: tuple[ShareLine, ...]
    new: tuple[ShareLine, ...]
    reasons: tuple[Note, ...]


@dataclass(frozen=True, slots=True)
class DivisorDay:
    date: date
    previous: Close
    lines: tuple[ShareLine, ...]
    adjustment: Adjustment | None


@dataclass(frozen=True, slots=True)
class BondLine:
    """Prices are dirty, and the quantity is that of the trading day before."""

    code: str
    price: Decimal
    priced_on: date
    paid: Decimal
    previous_price: Decimal
    quantity: Decimal
    factor: Decimal


@dataclass(frozen=True, slots=True)
class ReturnDay:
    date: date
    previous: Close
    bonds: tuple[BondLine, ...]


@dataclass(frozen=True, slots=True)
class SubIndexValue:
    value: Decimal
    previous: Decimal


@dataclass(frozen=True, slots=True)
class CompositeDay:
    """`rebased` means that it is the first day of a base of one of the sub-indices."""

    date: date
    previous: Close
    parts: Mapping[str, SubIndexValue]
    rebased: bool


Day = DivisorDay | ReturnDay | CompositeDay


@dataclass(frozen=True, slots=True)
class ValueEvidence:
    format: str
    index: str
    rules: Rules
    day: Day
    close: Close


def evidence_from_day(index: str, day: Day, rules: Rules) -> ValueEvidence:
    return ValueEvidence(FORMAT, index, rules, day, close_from_day(day, rules))


@exact
def close_from_day(day: Day, rules: Rules) -> Close:
    if isinstance(day, DivisorDay):
        return divisor_close(day.date, capitalisation(day.lines), day.previous, day.adjustment, rules)
    if isinstance(day, ReturnDay):
        today = total((line.price + line.paid) * line.quantity * line.factor for line in day.bonds)
        before = total(line.previous_price * line.quantity * line.factor for line in day.bonds)
        return Close(day.date, _divide(day.previous.value * today, before, rules.places, day.date))
    return _composite(day, rules)


def divisor_close(day: date, worth: Decimal, previous: Close, adjustment: Adjustment | None, rules: Rules) -> Close:
    divisor = next_divisor(previous, adjustment, rules)
    return Close(day, _divide(worth, divisor, rules.places, day), divisor)


def capitalisation(lines: tuple[ShareLine, ...]) -> Decimal:
    return total(line.amount for line in lines)


@exact
def next_divisor(previous: Close, adjustment: Adjustment | None, rules: Rules) -> Decimal:
    """The first one is the opening capitalisation over the opening value."""
    if adjustment is None:
        return previous.divisor or Decimal(0)
    new = capitalisation(adjustment.new)
    if previous.divisor is None:
        return _divide(new, previous.value, rules.divisor_places, previous.date)
    return _divide(previous.divisor * new, capitalisation(adjustment.old), rules.divisor_places, previous.date)


def _composite(day: CompositeDay, rules: Rules) -> Close:
    previous, parts = day.previous, day.parts
    weights, divisor = previous.weights, previous.divisor or Decimal(1)
    if day.rebased or rules.shares != previous.shares:
        weights = {
            code: _divide(share * previous.value, parts[code].previous, rules.factor_places, previous.date)
            for code, share in rules.shares.items()
            if share
        }
    if previous.shares and rules.shares != previous.shares:
        new, old = (total(w * parts[code].previous for code, w in each.items()) for each in (weights, previous.weights))
        divisor = _divide(divisor * new, old, rules.divisor_places, previous.date)
    value = _divide(
        total(weight * parts[code].value for code, weight in weights.items()), divisor, rules.places, day.date
    )
    return Close(day.date, value, divisor, weights, rules.shares)


def _divide(part: Decimal, whole: Decimal, places: int, day: date) -> Decimal:
    if not whole:
        raise CannotCalculate("worthless", date=day)
    return ratio(part, whole, places)
