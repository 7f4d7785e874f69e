"""What each constituent weighs in a day's value, and how many points of the day's change it made."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.engine.decimals import exact, ratio, total
from core.engine.notes import Note
from indices.engine.closes import CompositeDay, DivisorDay, ReturnDay, ValueEvidence, capitalisation

WEIGHT_PLACES, POINT_PLACES = 6, 4


@dataclass(frozen=True, slots=True)
class BreakdownLine:
    """A sub-index's `price` is its value. `carried_from` is the date of a price that is not the day's own."""

    code: str
    price: Decimal
    factor: Decimal
    weight: Decimal | None
    contribution: Decimal | None
    carried_from: date | None = None
    frozen: bool = False
    quantity: Decimal | None = None
    freefloat: Decimal | None = None
    previous_price: Decimal | None = None
    paid: Decimal | None = None


def breakdown(evidence: ValueEvidence, day_before: ValueEvidence | None) -> list[BreakdownLine]:
    """The heaviest first. Only shares need the day before, since their day does not hold its prices."""
    day, divisor = evidence.day, evidence.close.divisor or Decimal(1)
    if isinstance(day, DivisorDay):
        lines = _shares(day, divisor, day_before)
    elif isinstance(day, ReturnDay):
        lines = _bonds(day)
    else:
        lines = _parts(day, evidence, divisor)
    return sorted(lines, key=lambda line: (-(line.weight or 0), line.code))


def divisor_reasons(evidence: ValueEvidence) -> tuple[Note, ...]:
    """Why the divisor was set anew on this day, if it was."""
    day = evidence.day
    if isinstance(day, DivisorDay):
        return day.adjustment.reasons if day.adjustment else ()
    if evidence.close.divisor == day.previous.divisor:
        return ()
    return (Note.of("new_shares" if day.previous.shares else "opening"),)


@exact
def _shares(day: DivisorDay, divisor: Decimal, day_before: ValueEvidence | None) -> list[BreakdownLine]:
    closing = day_before.day.lines if day_before and isinstance(day_before.day, DivisorDay) else ()
    before = {line.code: line.amount for line in (day.adjustment.new if day.adjustment else closing)}
    whole = capitalisation(day.lines)
    return [
        BreakdownLine(
            line.code,
            line.price,
            line.factor,
            _weight(line.amount, whole),
            ratio(line.amount - before[line.code], divisor, POINT_PLACES) if line.code in before else None,
            carried_from=None if line.priced_on == day.date else line.priced_on,
            frozen=line.frozen,
            quantity=line.quantity,
            freefloat=line.freefloat,
        )
        for line in day.lines
    ]


@exact
def _bonds(day: ReturnDay) -> list[BreakdownLine]:
    whole = total(line.price * line.quantity * line.factor for line in day.bonds)
    before = total(line.previous_price * line.quantity * line.factor for line in day.bonds)
    lines = []
    for line in day.bonds:
        gain = (line.price + line.paid - line.previous_price) * line.quantity * line.factor
        lines.append(
            BreakdownLine(
                line.code,
                line.price,
                line.factor,
                _weight(line.price * line.quantity * line.factor, whole),
                ratio(day.previous.value * gain, before, POINT_PLACES),
                carried_from=None if line.priced_on == day.date else line.priced_on,
                quantity=line.quantity,
                previous_price=line.previous_price,
                paid=line.paid,
            )
        )
    return lines


@exact
def _parts(day: CompositeDay, evidence: ValueEvidence, divisor: Decimal) -> list[BreakdownLine]:
    held = [(code, factor, day.parts[code]) for code, factor in evidence.close.weights.items()]
    whole = total(factor * part.value for _code, factor, part in held)
    return [
        BreakdownLine(
            code,
            part.value,
            factor,
            _weight(factor * part.value, whole),
            ratio(factor * (part.value - part.previous), divisor, POINT_PLACES),
            previous_price=part.previous,
        )
        for code, factor, part in held
    ]


def _weight(part: Decimal, whole: Decimal) -> Decimal | None:
    return ratio(part, whole, WEIGHT_PLACES) if whole else None
