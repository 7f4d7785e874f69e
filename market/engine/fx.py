"""The Bank of Russia's exchange rates."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from core.engine.decimals import exact
from core.engine.notes import CannotCalculate
from market.engine.enums import DOLLAR, ROUBLE


@dataclass(frozen=True, slots=True)
class ExchangeRate:
    """An exchange rate: `per` units of the currency cost `rate` of the one that it is quoted against."""

    currency: str
    against: str
    date: date
    per: Decimal
    rate: Decimal


@dataclass(frozen=True, slots=True)
class ExchangeRates:
    """The latest rate of each pair on a day."""

    date: date
    latest: tuple[ExchangeRate, ...] = ()

    def path(self, currency: str, max_age: int) -> tuple[ExchangeRate, ...]:
        """Return the rates that lead to the rouble.

        A currency that the bank does not quote crosses through the dollar.
        """
        if currency == ROUBLE:
            return ()
        fresh = {(rate.currency, rate.against): rate for rate in self.latest if (self.date - rate.date).days <= max_age}
        if direct := fresh.get((currency, ROUBLE)):
            return (direct,)
        if cross := fresh.get((currency, DOLLAR)):
            return (cross, *self.path(DOLLAR, max_age))
        if inverse := fresh.get((DOLLAR, currency)):
            return (
                ExchangeRate(currency, DOLLAR, inverse.date, inverse.rate, inverse.per),
                *self.path(DOLLAR, max_age),
            )
        raise CannotCalculate("no_rate", currency=currency, date=self.date, days=Decimal(max_age))

    @exact
    def roubles(self, amount: Decimal, currency: str, max_age: int) -> Decimal:
        """Return an amount in roubles, unrounded, at rates that are at most `max_age` days old."""
        units = Decimal(1)
        for rate in self.path(currency, max_age):
            amount, units = amount * rate.rate, units * rate.per
        return amount / units
