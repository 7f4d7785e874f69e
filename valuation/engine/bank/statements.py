"""A bank statement and its payments, as a file gives them."""

import datetime
from dataclasses import dataclass
from decimal import Decimal

from core.engine.decimals import total

_NUMBER_LENGTH = 20
_CURRENCIES = {"810": "RUB", "643": "RUB", "840": "USD", "978": "EUR", "156": "CNY", "826": "GBP", "756": "CHF"}


@dataclass(frozen=True, slots=True)
class Payment:
    """Money in or, below zero, out. The party is the payer or the payee, whichever is not the fund."""

    date: datetime.date
    amount: Decimal
    kind: str = ""
    number: str = ""
    party_name: str = ""
    party_inn: str = ""
    party_account: str = ""
    purpose: str = ""

    @property
    def incoming(self) -> bool:
        return self.amount > 0

    @property
    def identity(self) -> tuple[datetime.date, Decimal, str, str]:
        """What the payment is known by in another statement. Two that share it are told apart only by counting."""
        return self.date, self.amount, self.number.lstrip("0"), self.party_account


@dataclass(frozen=True, slots=True)
class AccountStatement:
    """One account over a run of days."""

    number: str
    first_day: datetime.date
    last_day: datetime.date
    opening: Decimal
    closing: Decimal
    payments: tuple[Payment, ...] = ()

    @property
    def received(self) -> Decimal:
        return total(each.amount for each in self.payments if each.incoming)

    @property
    def spent(self) -> Decimal:
        return total(-each.amount for each in self.payments if not each.incoming)


def currency_of(number: str) -> str:
    """Return the currency that a Russian account number has in its sixth to eighth digits, or nothing."""
    return _CURRENCIES.get(number[5:8], "") if len(number) == _NUMBER_LENGTH else ""
