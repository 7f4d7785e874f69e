"""The formula of a share index: the capitalisation of its base over a divisor."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Self

from core.engine.dates import Series, stretches
from core.engine.decimals import ZERO, exact, ratio, rounded_if_clear
from core.engine.lazy import np
from core.engine.notes import CannotCalculate, Note
from indices.engine.bases import Base, Member, base_on, share_quantity
from indices.engine.closes import Adjustment, Close, Run, ShareLine, capitalisation, divide
from indices.engine.estimates import EPSILON, estimate_of, keeps_its_units
from indices.engine.formulas.interface import (
    POINT_PLACES,
    BreakdownLine,
    FormulaDay,
    IndexFormula,
    missing_quotes,
    weight_in,
)
from indices.engine.market import Market
from indices.engine.rules import PriceKind, Rules
from market.engine.enums import BOND_TYPES, SHARE_TYPES

# More than the roundings between a decimal price and an estimated value, besides those of the sum.
_ROUNDINGS = 16


@dataclass(frozen=True, slots=True)
class DivisorDay(FormulaDay):
    """A share index's input for one day."""

    date: date
    previous: Close
    lines: tuple[ShareLine, ...]
    adjustment: Adjustment | None

    @exact
    def close(self, rules: Rules) -> Close:
        return divisor_close(self.date, self.capitalisation(), self.previous, self.adjustment, rules)

    def securities(self) -> tuple[ShareLine, ...]:
        return self.lines

    def sub_index_values(self) -> dict[str, Decimal]:
        return {}

    def quote_warnings(self, market: Market) -> Iterator[Note]:
        return missing_quotes(self.date, self.lines, market)

    @exact
    def breakdown(self, close: Close, day_before: FormulaDay | None) -> list[BreakdownLine]:
        """Return each share's weight and contribution. With no adjustment, the old prices come from the day before."""
        closing = day_before.securities() if day_before else ()
        before = {line.code: line.amount for line in (self.adjustment.new if self.adjustment else closing)}
        whole, divisor = self.capitalisation(), close.divisor or Decimal(1)
        return [
            BreakdownLine(
                line.code,
                line.price,
                line.factor,
                weight_in(whole, line.amount),
                ratio(line.amount - before[line.code], divisor, POINT_PLACES) if line.code in before else None,
                carried_from=None if line.priced_on == self.date else line.priced_on,
                frozen=line.frozen,
                quantity=line.quantity,
                freefloat=line.freefloat,
            )
            for line in self.lines
        ]

    def divisor_reasons(self, close: Close) -> tuple[Note, ...]:
        return self.adjustment.reasons if self.adjustment else ()

    def capitalisation(self) -> Decimal:
        return capitalisation(self.lines)

    def divisor_adjustment(self) -> Adjustment | None:
        return self.adjustment

    def following(self, previous: Close, runs: Mapping[str, Run]) -> Self:
        return replace(self, previous=previous)


class DivisorFormula(IndexFormula[DivisorDay]):
    """Capitalisation over a divisor, which is adjusted whenever the constituents change."""

    security_types = SHARE_TYPES
    is_composite = False
    has_divisor = True
    uses_freefloat = True
    monitors_issuer_cap = True

    def may_hold(self, security_type: str) -> bool:
        return security_type not in BOND_TYPES

    def read_day(
        self, market: Market, bases: Series[Base], runs: Mapping[str, Run], previous: Close, day: date, rules: Rules
    ) -> DivisorDay:
        base = base_on(bases, day)
        lines = tuple(share_line(market, base, member, rules.price, day, day) for member in base.members)
        return DivisorDay(day, previous, lines, adjustment_on(market, bases, previous, day, rules))

    def forecast_divisor(
        self, market: Market, bases: Series[Base], previous: Close, day: date, rules: Rules
    ) -> tuple[Decimal | None, Adjustment | None]:
        adjustment = adjustment_on(market, bases, previous, day, rules)
        return next_divisor(previous, adjustment, rules), adjustment

    @exact
    def replay_days(self, run: Run, market: Market, days: tuple[date, ...], rules: Rules) -> None:
        """Append the closes that `read_day` would give, from estimates unless one might round another way."""
        base, previous = base_on(run.bases, days[0]), run.last
        # No amount is negative, so each addition adds one rounding at most to those of an amount.
        error = (len(base.members) + _ROUNDINGS) * EPSILON
        # After the first day, only the end of a freeze can move the divisor.
        ends = {each.until for member in base.members for each in market.papers[member.code].freezes if each.until}
        may_adjust = {stretch[0] for stretch in stretches(days, ends)}
        for day, worth in zip(days, _estimates(market, base, rules.price, days), strict=True):
            market.check_quoted(day)
            if math.isnan(worth):
                next(capitalisations(market, base, rules.price, (day,)))  # raises for the price that is missing
            reasons: tuple[Note, ...] = ()
            if day in may_adjust:
                divisor, reasons = _divisor_on(market, run.bases, previous, day, rules)
                per_point = float(divisor) or math.nan
            level = worth / per_point
            if (value := rounded_if_clear(level, level * error, rules.places)) is None:
                value = divide(next(capitalisations(market, base, rules.price, (day,))), divisor, rules.places, day)
            previous = run.closes[day] = Close(day, value, divisor)
            if reasons:
                run.adjustments[day] = reasons


def divisor_close(day: date, worth: Decimal, previous: Close, adjustment: Adjustment | None, rules: Rules) -> Close:
    """Return the close that a capitalisation gives, after any adjustment of the divisor."""
    divisor = next_divisor(previous, adjustment, rules)
    return Close(day, divide(worth, divisor, rules.places, day), divisor)


@exact
def next_divisor(previous: Close, adjustment: Adjustment | None, rules: Rules) -> Decimal:
    """Return the divisor after an adjustment. The first is the opening capitalisation over the opening value."""
    if adjustment is None:
        return previous.divisor or Decimal(0)
    new = capitalisation(adjustment.new)
    if previous.divisor is None:
        return divide(new, previous.value, rules.divisor_places, previous.date)
    return divide(previous.divisor * new, capitalisation(adjustment.old), rules.divisor_places, previous.date)


def adjustment_on(market: Market, bases: Series[Base], previous: Close, day: date, rules: Rules) -> Adjustment | None:
    """Return the one adjustment for all that changes from a day, if anything does. It needs no prices of that day."""
    base, before = base_on(bases, day), previous.date
    # An opening divisor with no base on its own day is that of the first base.
    old_base = base_on(bases, before) if bases.latest(before) else base
    ended = {
        member.code: freeze.adjusts_divisor
        for member in base.members
        for freeze in market.papers[member.code].freezes
        if freeze.until and before < freeze.until <= day
    }
    reasons = [Note.of("freeze_ended", security=code) for code, adjusts in ended.items() if adjusts]
    if previous.divisor is None:
        reasons = [Note.of("opening")]
    elif base is not old_base:
        reasons.insert(0, Note.of("new_base", date=base.first_day))
    if not reasons:
        return None
    members = () if previous.divisor is None else old_base.members
    old = {member.code: share_line(market, old_base, member, rules.price, before, before) for member in members}
    new = []
    for member in base.members:
        line = share_line(market, base, member, rules.price, before, day)
        if ended.get(member.code) is False and member.code in old:
            line = replace(old[member.code], freefloat=member.freefloat, factor=member.factor)
        new.append(line)
    return Adjustment(tuple(old.values()), tuple(new), tuple(reasons))


def share_line(market: Market, base: Base, member: Member, kind: PriceKind, priced_on: date, day: date) -> ShareLine:
    """Return a member as it stands on `day`, at the prices and in the shares of `priced_on`."""
    security = market.papers[member.code]
    freeze = security.freeze(day)
    price = security.price(kind, priced_on, freeze)
    quantity = security.restated(share_quantity(member, base, market, day), day, priced_on)
    return ShareLine(member.code, price.value, price.date, bool(freeze), quantity, member.freefloat, member.factor)


def capitalisations(market: Market, base: Base, kind: PriceKind, days: tuple[date, ...]) -> Iterator[Decimal]:
    """Yield what each day's lines would add up to. A missing price is raised on its own day."""
    for day in days:
        yield capitalisation(tuple(share_line(market, base, member, kind, day, day) for member in base.members))


@exact
def _divisor_on(
    market: Market, bases: Series[Base], previous: Close, day: date, rules: Rules
) -> tuple[Decimal, tuple[Note, ...]]:
    """Return the divisor that a day's adjustment gives, and its reasons.

    A change of base that meets no split or freeze needs only the two sums, and none of their lines.
    """
    before, base, old_base = previous.date, base_on(bases, day), bases.latest_value(previous.date)
    if previous.divisor and old_base and base is not old_base:
        prices: dict[str, Decimal] = {}
        old, new = (_plain_worth(market, each, rules.price, before, day, prices) for each in (old_base, base))
        if old and new:
            reason = Note.of("new_base", date=base.first_day)
            return divide(previous.divisor * new, old, rules.divisor_places, before), (reason,)
    adjustment = adjustment_on(market, bases, previous, day, rules)
    return next_divisor(previous, adjustment, rules), adjustment.reasons if adjustment else ()


def _plain_worth(
    market: Market, base: Base, kind: PriceKind, before: date, day: date, prices: dict[str, Decimal]
) -> Decimal | None:
    """Return a base's worth at the close `before` a day, unless a member is eventful or unpriced. It fills `prices`."""
    worth = ZERO
    for member in base.members:
        security = market.papers[member.code]
        price = prices.get(member.code) or (kind in security.prices and security.prices[kind].latest_value(before))
        if not price or not keeps_its_units(security, base, kind, before, day):
            return None
        prices[member.code] = price
        worth += price * member.quantity * member.freefloat * member.factor
    return worth


def _estimates(market: Market, base: Base, kind: PriceKind, days: tuple[date, ...]) -> list[float]:
    """Return each day's capitalisation as a float, or NaN where a price is missing."""
    estimate = estimate_of(market, base, kind, days)
    with np.errstate(all="ignore"):
        worths = estimate.units @ estimate.prices
        for member in estimate.eventful:
            worths += [_amount(market, base, member, kind, day) for day in days]
    return list(worths.tolist())


def _amount(market: Market, base: Base, member: Member, kind: PriceKind, day: date) -> float:
    try:
        return float(share_line(market, base, member, kind, day, day).amount)
    except CannotCalculate:
        return math.nan
