"""What an issuer owes for units that it has taken back, and money from it that looks like an unrecorded redemption."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from core.engine.decimals import SHARE_PLACES, ZERO, ratio, total
from core.engine.notes import CannotCalculate, Note
from market.engine.bonds import Bond, guard_arithmetic
from valuation.engine.nav.books import Instrument
from valuation.engine.nav.conversions import UNKNOWN
from valuation.engine.nav.editions import Edition
from valuation.engine.nav.enums import Item
from valuation.engine.nav.opening import Claim
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.positions import Position
from valuation.engine.nav.settlement import SHORTFALL

# An issuer may pay a coupon ahead of days off, of which the New Year's are the longest.
EARLY_COUPON = datetime.timedelta(days=14)
# How long the shares of a buy-back may stay on the depo account once they are paid for.
EARLY_BUY_BACK = datetime.timedelta(days=31)


def redemption_claims(position: Position) -> Iterator[Claim]:
    """Yield the claims that puts, buy-backs and fractions have left since the opening, one for each due date."""
    by_due = defaultdict(list)
    for each in position.trades:
        if each.spec.redeems:
            by_due[due_date(each)].append(each)
    for due, trades in by_due.items():
        quantity, amount = total(each.quantity for each in trades), total(each.amount for each in trades)
        if stop := next(filter(None, (_doubt(each, position.instrument) for each in trades)), None):
            yield Claim(Item.REDEMPTION, due, quantity, ZERO, stop)
        elif quantity * ratio(amount, quantity, SHARE_PLACES) == amount:
            yield Claim(Item.REDEMPTION, due, quantity, amount / quantity)
        else:  # the sum is what is owed, so it must not be rounded to suit a price
            yield Claim(Item.REDEMPTION, due, Decimal(1), amount)


def due_date(redemption: Operation) -> datetime.date:
    return max(redemption.date, redemption.due or redemption.date)


def is_payable(claim: Claim, position: Position, day: datetime.date) -> bool:
    """Say whether money of a day can settle a redemption: it can once the units have gone, though not yet due."""
    return arises_on(claim, position) <= day


def arises_on(claim: Claim, position: Position) -> datetime.date:
    """Return the day on which the units of a redemption went, or that of the opening if they had gone by then."""
    own = (each.date for each in position.trades if each.spec.redeems and due_date(each) == claim.due)
    return min(own, default=position.opened)


def paid_ahead(position: Position) -> Iterator[tuple[Operation, Operation]]:
    """Yield each receipt on a share that is for the sum of a redemption soon after it, with that redemption."""
    for trade in (each for each in position.trades if each.spec.redeems and position.instrument.bond is None):
        for receipt in position.receipts:
            is_just_before = trade.date - EARLY_BUY_BACK <= receipt.date < trade.date
            if is_just_before and abs(receipt.amount - trade.amount) < SHORTFALL:
                yield receipt, trade


def unexplained_income(position: Position, surplus: Decimal) -> Note | None:
    """Return why a bond cannot be valued while its issuer has paid for bonds that the books still hold.

    That is so once the money that no claim took, less a coupon about to fall due, comes to half of one bond's face.
    """
    bond = position.instrument.bond
    if bond is None or not surplus or position.edition == Edition.FIRST:
        return None
    face = bond.initial_face - total(each.principal for each in bond.payments if each.date <= position.day)
    beyond = surplus - _coupon_at_hand(bond, position)
    return Note.of("unrecorded_redemption", security=bond.code, amount=surplus) if beyond * 2 >= face else None


def _coupon_at_hand(bond: Bond, position: Position) -> Decimal:
    period = bond.period(position.day)
    if period is None or period.date - position.day > EARLY_COUPON:
        return ZERO
    try:
        with guard_arithmetic(bond.code):
            return position.entitled(period.date) * bond.coupon(period)
    except CannotCalculate:
        return ZERO


def _doubt(trade: Operation, instrument: Instrument) -> Note | None:
    if trade.currency == UNKNOWN:
        return Note.of("no_fraction_price", security=instrument.code, date=trade.date)
    if trade.currency != instrument.currency:
        return Note.of("redemption_in_other_currency", operation=trade.id, security=instrument.code)
    maturity = instrument.bond.maturity if instrument.bond else None
    if maturity and trade.date > instrument.holders_day(maturity):
        return Note.of("redeemed_twice", operation=trade.id, security=instrument.code, date=maturity)
    return None
