"""Takes from the market what a sub-index reads on one day."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from core.engine.dates import Series
from core.engine.decimals import total
from core.engine.notes import CannotCalculate, Note
from indices.engine.bases import Base, Member, bond_quantity, share_quantity
from indices.engine.closes import Adjustment, BondLine, Close, DivisorDay, ReturnDay, ShareLine
from indices.engine.market import Market, SecurityData
from indices.engine.rules import Formula, PriceKind, Rules
from market.engine.bonds import guard_arithmetic


def day_from_market(
    market: Market, bases: Series[Base], previous: Close, day: date, rules: Rules
) -> DivisorDay | ReturnDay:
    base = base_on(bases, day)
    if rules.formula == Formula.DIVISOR:
        lines = tuple(share_line(market, base, member, rules.price, day, day) for member in base.members)
        return DivisorDay(day, previous, lines, adjustment_on(market, bases, previous, day, rules))
    bonds = (_bond_line(market, member, rules, previous.date, day) for member in base.members)
    return ReturnDay(day, previous, tuple(bonds))


def base_on(bases: Series[Base], day: date) -> Base:
    if found := bases.latest(day):
        return found.value
    raise CannotCalculate("no_base", date=day)


def adjustment_on(market: Market, bases: Series[Base], previous: Close, day: date, rules: Rules) -> Adjustment | None:
    """All that changes from a day makes one adjustment. It needs no prices of that day itself."""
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
    """The member as it stands on `day`, at the prices and in the shares of `priced_on`."""
    paper = market.papers[member.code]
    freeze = paper.freeze(day)
    price = paper.price(kind, priced_on, freeze)
    quantity = paper.restated(share_quantity(member, base, market, day), day, priced_on)
    return ShareLine(member.code, price.value, price.date, bool(freeze), quantity, member.freefloat, member.factor)


def _bond_line(market: Market, member: Member, rules: Rules, before: date, day: date) -> BondLine:
    paper = market.papers[member.code]
    price, previous = paper.dirty_price(rules, day), paper.dirty_price(rules, before)
    quantity = bond_quantity(member, market, before)
    return BondLine(
        member.code, price.value, price.date, _paid(paper, before, day), previous.value, quantity, member.factor
    )


def _paid(paper: SecurityData, before: date, day: date) -> Decimal:
    """What falls due during a default counts only on the day that it is recorded as paid."""
    bond, amounts = paper.schedule_from(before), []
    bond.require_principal()
    bond.require_coupons(before, day)
    for payment in bond.payments:
        counts_on = payment.paid if paper.issuer.in_default(payment.date) else payment.date
        if counts_on and before < max(counts_on, payment.date) <= day:
            bond.require_coupons(payment.start or payment.date - date.resolution, payment.date)
            with guard_arithmetic(paper.code):
                amounts += [bond.coupon(payment), bond.principal(payment)]
    return total(amounts)
