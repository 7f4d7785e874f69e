"""All that one portfolio's net asset value rests on, besides the day's market and rules."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from core.engine import documents
from core.engine.dates import Dated
from core.engine.notes import Note
from core.engine.records import quick_init
from market.engine.bonds import Bond
from market.engine.calendar import ONE_DAY, Calendar
from market.engine.conversions import Conversion
from market.engine.enums import ROUBLE
from market.engine.ratings import AgencyRating
from market.engine.splits import Split
from valuation.engine.fair_value.result import PriceType
from valuation.engine.nav.dividends import Dividend, Recognition
from valuation.engine.nav.editions import Edition
from valuation.engine.nav.enums import Measure
from valuation.engine.nav.opening import Opening
from valuation.engine.nav.operations import Operation


@quick_init
@dataclass(frozen=True, slots=True)
class Instrument:
    """A security's terms. A dividend is dated by its record date, and is net of the tax `withheld` from one share.

    `recognitions` has those dividends that the rules recognise otherwise than on that date. `at_cost` marks a holding
    in a subsidiary or an associate that they carry at cost. `further_dividends` are those in another currency, and
    those after the first of a record date. `record_dates` are a bond's, by the date of the payment, where one has come
    and is not the day before. `conversions` are those into it and out of it that have taken effect.
    """

    code: str
    issuer: str = ""
    currency: str = ROUBLE
    bond: Bond | None = None
    splits: tuple[Split, ...] = ()
    dividends: tuple[Dated[Decimal], ...] = ()
    withheld: tuple[Dated[Decimal], ...] = ()
    is_certificate: bool = False
    recognitions: tuple[Recognition, ...] = ()
    at_cost: bool = False
    further_dividends: tuple[Dividend, ...] = documents.added(())
    record_dates: tuple[Dated[datetime.date], ...] = documents.added(())
    conversions: tuple[Conversion, ...] = documents.added(())

    def converted(self, day: datetime.date) -> Conversion | None:
        """Return the conversion that has ended it by a day, if one has."""
        return next((each for each in self.conversions if each.source == self.code and each.date <= day), None)

    def measure_of(self, trade: Operation) -> Measure | None:
        return Measure.COST if self.at_cost else trade.measure

    def due_date(self, record: datetime.date) -> datetime.date:
        return next((each.due for each in self.recognitions if each.record == record), record)

    def record_date(self, due: datetime.date) -> datetime.date:
        return next((each.record for each in self.recognitions if each.due == due), due)

    def holders_day(self, payment: datetime.date) -> datetime.date:
        """Return the day at whose end the bond must be held for a payment: its record date, or else its eve."""
        return next((each.value for each in self.record_dates if each.date == payment), payment - ONE_DAY)

    def paying(self, dividend: Dividend) -> "Instrument":
        """Return the share as if a further dividend were its only one, and in its own currency."""
        return replace(
            self,
            currency=dividend.currency,
            withheld=(Dated(dividend.record, dividend.tax),) if dividend.tax else (),
            recognitions=(dividend.recognition,) if dividend.recognition else (),
        )


@quick_init
@dataclass(frozen=True, slots=True)
class PartyStatus:
    """An issuer, a bank, a broker or a debtor, as it stands on the day.

    `premium` is the fund's, in basis points, for a bank's subordinated deposits. `failed` is the day on which it lost
    its licence, was declared bankrupt or was liquidated, whichever came first. `recovery` is the percentage of its
    debts that the fund then expects to recover.
    """

    is_bank: bool = False
    impaired: bool = False
    liquidated: bool = False
    licence_revoked: datetime.date | None = None
    ratings: tuple[AgencyRating, ...] = ()
    premium: Decimal | None = None
    failed: datetime.date | None = documents.added(None)
    recovery: Decimal | None = documents.added(None)


@quick_init
@dataclass(frozen=True, slots=True)
class HoldingPrice:
    """The fair value of one unit of a security, or why there is none.

    `accrued` is the part of it that is interest, where it came from a quote.
    """

    type: PriceType | None = None
    value: Decimal | None = None
    accrued: Decimal | None = None
    stop: Note | None = None


@dataclass(frozen=True, slots=True)
class FrozenValue:
    """A deposit's fair value on the day that its bank failed, or why there is none."""

    operation: str
    amount: Decimal | None = None
    stop: Note | None = None


@dataclass(frozen=True, slots=True)
class Books:
    """One portfolio's opening and operations, with the terms, prices and parties that they refer to.

    `operations` are those since the opening and those still open at it, in date order. `appraisals` has the latest
    usable one of each property. `bank` keeps the main account, if the portfolio names one. `collateral` has the
    securities received in repos with failed parties. `frozen_deposits` has, by reference, the fair value that a deposit
    so classified had on the day that its bank failed.
    """

    portfolio: str
    operations: tuple[Operation, ...]
    instruments: Mapping[str, Instrument] = field(default_factory=dict)
    parties: Mapping[str, PartyStatus] = field(default_factory=dict)
    prices: Mapping[str, HoldingPrice] = field(default_factory=dict)
    appraisals: Mapping[str, Dated[Decimal]] = field(default_factory=dict)
    calendar: Calendar = field(default_factory=Calendar)
    opening: Opening = field(default_factory=Opening)
    bank: str = ""
    edition: Edition = documents.added(Edition.FIRST)
    collateral: tuple[Instrument, ...] = documents.added(())
    frozen_deposits: tuple[FrozenValue, ...] = documents.added(())

    def party(self, code: str) -> PartyStatus:
        return self.parties.get(code) or PartyStatus()

    def failure(self, code: str) -> datetime.date | None:
        """Return the day on which all that a party owes fell due, if it has failed."""
        return self.party(code).failed if self.edition > Edition.FIRST else None

    def keeper(self, account: str) -> str:
        """Return the bank or broker that an account is with. The main account is the blank one."""
        return account or self.bank
