"""The payments and corporate actions that are coming for a holding, if it is kept as it stands."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import partial

from core.engine.decimals import exact, rounded
from core.engine.notes import CannotCalculate
from market.engine.bonds import KOPECKS, Bond, Payment, guard_arithmetic
from market.engine.enums import OfferKind
from market.engine.splits import restated_count
from valuation.engine.nav.books import Instrument
from valuation.engine.nav.dividends import Dividend
from valuation.engine.nav.positions import Position, round_quantity


class UpcomingKind(StrEnum):
    COUPON = "coupon"
    AMORTISATION = "amortisation"
    MATURITY = "maturity"
    OFFER = "offer"
    DIVIDEND = "dividend"
    SPLIT = "split"
    CONVERSION = "conversion"


# These change what is held, and bring no money.
_EXCHANGES = (UpcomingKind.SPLIT, UpcomingKind.CONVERSION)


@dataclass(frozen=True, slots=True)
class Upcoming:
    """One thing that is coming for a holding. `per_unit` is None if it is not money, or is not known yet.

    A dividend is dated by its record date, and is net of the tax withheld. An offer is at par, without interest.
    """

    date: datetime.date
    kind: UpcomingKind
    security: str
    quantity: Decimal
    currency: str
    per_unit: Decimal | None = None
    offer: OfferKind | None = None
    ratio: Decimal | None = None
    successor: str = ""

    @property
    @exact
    def amount(self) -> Decimal | None:
        return None if self.per_unit is None else rounded(self.quantity * self.per_unit, KOPECKS)

    @property
    def is_certain(self) -> bool:
        """Whether it is money that comes without anyone's decision."""
        return self.kind not in (*_EXCHANGES, UpcomingKind.OFFER)

    @property
    def is_unknown(self) -> bool:
        return self.per_unit is None and self.kind not in _EXCHANGES


@exact
def upcoming_for(position: Position, terms: Instrument, last: datetime.date) -> list[Upcoming]:
    """Return what is coming after a position's day and through `last`, as of which `terms` are read.

    Nothing is foreseen beyond a conversion.
    """
    conversion = terms.converted(last)
    found = [*_of_bond(position, terms, terms.bond)] if terms.bond else [*_of_share(position, terms)]
    for split in terms.splits:
        held = _held(position, terms, split.date - datetime.date.resolution)
        found.append(Upcoming(split.date, UpcomingKind.SPLIT, terms.code, held, terms.currency, ratio=split.ratio))
    if conversion:
        last, held = conversion.date, _held(position, terms, conversion.date)
        exchange = partial(Upcoming, last, UpcomingKind.CONVERSION, terms.code, held, terms.currency)
        # The shares are gone by the end of that day, and so earn no dividend recorded on it.
        found = [each for each in found if (each.kind, each.date) != (UpcomingKind.DIVIDEND, last)]
        found.append(exchange(ratio=conversion.ratio, successor=conversion.successor))
    return [each for each in found if position.day < each.date <= last and each.quantity > 0]


def _of_bond(position: Position, terms: Instrument, bond: Bond) -> Iterator[Upcoming]:
    for payment in (each for each in bond.payments if each.date > position.day):
        record = terms.holders_day(payment.date)
        held = position.entitled(payment.date) if record < position.day else _held(position, terms, record)
        due = partial(Upcoming, payment.date, security=terms.code, quantity=held, currency=terms.currency)
        if (coupon := _if_known(bond, bond.coupon, payment)) != 0:
            yield due(UpcomingKind.COUPON, per_unit=coupon)
        if payment.principal:
            kind = UpcomingKind.MATURITY if payment.date == bond.maturity else UpcomingKind.AMORTISATION
            yield due(kind, per_unit=None if bond.principal_flaw else _if_known(bond, bond.principal, payment))
    for offer in bond.offers:
        if not offer.cancelled and offer.date < (bond.maturity or datetime.date.max):
            held, face = _held(position, terms, offer.date), _if_known(bond, bond.face, offer.date)
            yield Upcoming(offer.date, UpcomingKind.OFFER, terms.code, held, terms.currency, face, offer.kind)


def _of_share(position: Position, terms: Instrument) -> Iterator[Upcoming]:
    first = (Dividend(each.date, each.value, terms.currency) for each in terms.dividends)
    for each in (*first, *terms.further_dividends):
        held = _held(position, terms, each.record)
        yield Upcoming(each.record, UpcomingKind.DIVIDEND, terms.code, held, each.currency, each.value)


def _held(position: Position, terms: Instrument, day: datetime.date) -> Decimal:
    return round_quantity(restated_count(position.quantity(position.day), terms.splits, position.day, day))


def _if_known(bond: Bond, figure: Callable[..., Decimal], of: Payment | datetime.date) -> Decimal | None:
    try:
        with guard_arithmetic(bond.code):
            return figure(of)
    except CannotCalculate:
        return None
