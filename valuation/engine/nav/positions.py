"""How much of a security a portfolio holds."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import partial

from core.engine.decimals import SHARE_PLACES, ZERO, exact, rounded
from core.engine.ratios import Ratio
from market.engine.splits import ratio_between, restated_count
from valuation.engine.nav.books import Books, Instrument
from valuation.engine.nav.conversions import conversions_between, dealings_of, with_heirs
from valuation.engine.nav.editions import CURRENT, Edition
from valuation.engine.nav.enums import Measure
from valuation.engine.nav.opening import Lot, MeasuredUnits, Opening, OpeningHolding
from valuation.engine.nav.operation_spec import (
    Direction,
    Settles,
)
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.settlement import pays_other_currency

_NOTHING = OpeningHolding()


class Position:
    """What was brought forward of one security, and the dealings since, through a day. Repo passes no asset."""

    def __init__(
        self,
        instrument: Instrument,
        opening: Opening,
        dealings: Sequence[Operation],
        day: date,
        edition: Edition = CURRENT,
    ) -> None:
        self.edition = edition
        self.instrument = instrument
        self.opened = opening.date
        self.brought = opening.holdings.get(instrument.code, _NOTHING)
        self.brought_dividends = [each for each in opening.dividends if each.security == instrument.code]
        self._entitled = {each.due: each.quantity for each in opening.entitlements if each.security == instrument.code}
        self.day = day
        self.receipts = [each for each in dealings if each.spec.settles == Settles.ISSUER_CLAIMS]
        self.trades = sorted((each for each in dealings if each.spec.securities), key=dealing_order)
        self._dates = [each.date for each in self.trades]
        self._has_fractions = any(Ratio.of(each.ratio).is_fraction for each in instrument.splits)
        self._held = [self._restated(sum((each.quantity for each in self.brought.stocks), ZERO), self.opened)]
        for each in self.trades:
            self._held.append(self._after(each, self._held[-1]))

    @property
    def unmatched(self) -> tuple[str, ...]:
        """The references of receipts in another currency that do not say what they settle."""
        foreign = (each for each in self.receipts if pays_other_currency(each, self.instrument.currency))
        return (*self.brought.unmatched, *(each.id for each in foreign))

    def quantity(self, on: date) -> Decimal:
        """Return the quantity at the end of a day, in that day's units. The day is no earlier than the opening."""
        return self._as_of(on, self._held[bisect_right(self._dates, on)])

    def entitled(self, payment: date) -> Decimal:
        """Return the quantity on which a bond's payment is owed. The payment is later than the opening."""
        if payment in self._entitled:
            return self._entitled[payment]
        return self.quantity(max(self.instrument.holders_day(payment), self.opened))

    def stocks(self) -> tuple[MeasuredUnits, ...]:
        """Return the quantity under each measure, unrounded, in the day's units. The oldest lot is sold first."""
        held: dict[Measure, Decimal] = dict.fromkeys(Measure, ZERO)
        lots: defaultdict[Measure, list[Lot]] = defaultdict(list)
        restated = partial(self._restated, stated_on=self.opened)
        for measure, quantity, brought in self.brought.stocks:
            held[measure] = restated(quantity)
            lots[measure] = [
                lot._replace(quantity=restated(lot.quantity), bought=restated(lot.bought)) for lot in brought
            ]
        for each in self.trades:
            units = self._units(each)
            stocked = (measure for measure, quantity in held.items() if units < 0 < quantity)
            measure = self.instrument.measure_of(each) or next(stocked, Measure.FAIR_VALUE)
            held[measure] = self._after(each, held[measure])
            if measure != Measure.FAIR_VALUE and units > 0:
                cost = each.amount if each.currency == self.instrument.currency else None
                lots[measure].append(Lot(each.date, units, units, cost))
        return tuple(
            MeasuredUnits(measure, units, _newest(lots[measure], units)) for measure, units in held.items() if units
        )

    def _units(self, trade: Operation) -> Decimal:
        return self._restated(trade.spec.securities * trade.quantity, trade.date)

    def _after(self, trade: Operation, held: Decimal) -> Decimal:
        """Return what a trade leaves. A third of a holding has no last decimal, and selling it must leave nothing."""
        left = held + self._units(trade)
        return ZERO if self._has_fractions and not self._as_of(trade.date, left) else left

    def _restated(self, count: Decimal, stated_on: date) -> Decimal:
        splits = self.instrument.splits
        return restated_count(count, splits, stated_on, self.day) if splits else count

    def _as_of(self, day: date, count: Decimal) -> Decimal:
        splits = self.instrument.splits
        return round_quantity(ratio_between(splits, day, self.day).inverse.times(count) if splits else count)


@exact
def positions_of(books: Books, day: date) -> list[Position]:
    """Return the position in each security that may give a line, in the order of their codes."""
    dealings = converted_dealings(books, day)
    return [
        Position(books.instruments[code], books.opening, dealings[code], day, books.edition)
        for code in sorted(dealings)
    ]


@exact
def converted_dealings(books: Books, day: date) -> dict[str, list[Operation]]:
    """Return the dealings since the opening, by security, together with those that conversions stand for."""
    dealings = dealings_in(books.opening, books.operations, day)
    # Only its own securities are asked: every portfolio's books may share the instruments of the whole fund.
    for conversion in conversions_between(with_heirs(dealings, books.instruments), books.opening.date, day):
        if conversion.source in dealings:
            old, new = books.instruments[conversion.source], books.instruments[conversion.successor]
            earlier = [each for each in dealings[old.code] if each.date < conversion.date]
            stocks = Position(old, books.opening, earlier, conversion.date).stocks()
            dealings.setdefault(new.code, [])  # its terms are read even if nothing is left to convert
            for each in dealings_of(conversion, stocks, old, new):
                dealings[each.security].append(each)
    return dealings


def dealings_in(opening: Opening, operations: Iterable[Operation], day: date) -> dict[str, list[Operation]]:
    """Return the dealings since the opening in each security that may give a line, by its code."""
    dealings: dict[str, list[Operation]] = {code: [] for code, each in opening.holdings.items() if not each.dormant}
    for operation in operations:
        if opening.date < operation.date <= day and operation.spec.is_dealing:
            dealings.setdefault(operation.security, []).append(operation)
    return dealings


def dealing_order(operation: Operation) -> tuple[date, bool]:
    """Return the key that sorts dealings by date. Within a day disposals come last, since files give no time."""
    return operation.date, operation.spec.securities == Direction.OUT


def round_quantity(quantity: Decimal) -> Decimal:
    """Round a quantity to the decimals that a count keeps, adding no zeros."""
    kept = rounded(quantity, SHARE_PLACES)
    return quantity if kept == quantity else kept


def _newest(lots: Sequence[Lot], quantity: Decimal) -> tuple[Lot, ...]:
    left = []
    for lot in reversed(lots):
        if quantity > 0:
            left.append(lot._replace(quantity=min(lot.quantity, quantity)))
            quantity -= lot.quantity
    return tuple(reversed(left))
