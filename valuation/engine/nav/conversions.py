"""A conversion as the dealings that it stands for in one portfolio: old units out, new ones in, a fraction paid."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from core.engine.decimals import SHARE_PLACES, ZERO, exact, rounded, total
from core.engine.notes import CannotCalculate
from market.engine.bonds import KOPECKS, guard_arithmetic
from market.engine.conversions import Conversion
from valuation.engine.nav.amortised_cost import EffectiveRate, flows_after
from valuation.engine.nav.books import Instrument
from valuation.engine.nav.enums import Measure
from valuation.engine.nav.opening import Lot, MeasuredUnits
from valuation.engine.nav.operation_types import CONVERTED_IN, CONVERTED_OUT, FRACTION_PAID
from valuation.engine.nav.operations import Operation

# In place of a currency, where the sum is not known.
UNKNOWN = ""


def conversions_between(instruments: Iterable[Instrument], after: date, through: date) -> list[Conversion]:
    """Return the conversions that take effect after one day and through another, oldest first."""
    found = {each for one in instruments for each in one.conversions if after < each.date <= through}
    return sorted(found, key=lambda each: (each.date, each.source))


def with_heirs(codes: Iterable[str], instruments: Mapping[str, Instrument]) -> Iterator[Instrument]:
    """Yield those of these securities, and of all that they became, that take part in a conversion."""
    waiting, seen = list(codes), set()
    while waiting:
        one = instruments.get(waiting.pop())
        if one and one.conversions and one.code not in seen:
            seen.add(one.code)
            waiting += (each.successor for each in one.conversions)
            yield one


@exact
def dealings_of(
    conversion: Conversion, stocks: Sequence[MeasuredUnits], old: Instrument, new: Instrument
) -> list[Operation]:
    """Return the dealings that turn the stocks of the old security into the new one, lot by lot and at their cost.

    From maturity a bond is only a claim, and is not converted.
    """
    held = [stock for stock in stocks if rounded(stock.quantity, SHARE_PLACES) > 0]
    if not held or (old.bond and (old.bond.maturity or date.max) <= conversion.date):
        return []
    blank = Operation(f"conversion:{old.code}", conversion.date, CONVERTED_OUT, ZERO, UNKNOWN, old.code)
    gone = [blank._replace(quantity=stock.quantity, measure=stock.measure) for stock in held]
    come = list(_arrivals(blank._replace(type=CONVERTED_IN, security=new.code), conversion, held, old, new))
    return [*gone, *come, *_fraction(come, conversion, new)]


def _arrivals(
    blank: Operation, conversion: Conversion, stocks: Sequence[MeasuredUnits], old: Instrument, new: Instrument
) -> Iterator[Operation]:
    counted = given = ZERO
    for measure, quantity, lots in stocks:
        kept = measure if measure == Measure.AMORTISED_COST and new.bond else Measure.FAIR_VALUE
        for lot in lots or [Lot(conversion.date, quantity, quantity, None)]:
            # Rounding the running total keeps the lots' sum exact.
            counted += lot.quantity
            units = rounded(conversion.new_units(counted), SHARE_PLACES).normalize() - given
            given += units
            cost = _carrying_amount(lot, measure, old, conversion.date) if old.currency == new.currency else None
            if units:
                currency = new.currency if cost else UNKNOWN
                yield blank._replace(amount=cost or ZERO, currency=currency, quantity=units, measure=kept)


def _carrying_amount(lot: Lot, measure: Measure, old: Instrument, day: date) -> Decimal | None:
    """Return what is left of a lot's cost on a day, amortised if it is carried so, or None if that is not known."""
    try:
        with guard_arithmetic(old.code):
            if measure != Measure.AMORTISED_COST or old.bond is None:
                return lot.quantity * lot.unit_cost
            old.bond.require_whole()
            flows = [each for each in flows_after(lot.date, old.bond, day) if lot.date <= old.holders_day(each[0])]
            if old.bond.maturity is None or not flows:
                return None
            return rounded(lot.quantity * EffectiveRate(lot.unit_cost, lot.date, flows).present_value(day), KOPECKS)
    except CannotCalculate:
        return None


def _fraction(arrivals: Sequence[Operation], conversion: Conversion, new: Instrument) -> Iterator[Operation]:
    """Yield the sale to the issuer of what is over a whole number of new units."""
    units, price = total(each.quantity for each in arrivals), conversion.fraction_price
    left = ZERO if conversion.keeps_fractions else units - math.floor(units)
    for each in reversed(arrivals):
        if part := min(left, each.quantity):
            left -= part
            yield each._replace(
                type=FRACTION_PAID,
                quantity=part,
                amount=rounded(part * (price or ZERO), KOPECKS),
                currency=UNKNOWN if price is None else new.currency,
                due=conversion.fraction_due,
            )
