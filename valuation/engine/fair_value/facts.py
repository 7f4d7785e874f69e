"""What the ladder reads: `Market` is the same for every security on a day, and `Facts` are one security's own."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from core.engine import documents
from core.engine.dates import Dated, Series
from core.engine.decimals import ZERO
from core.engine.notes import CannotCalculate, Note
from market.engine.bonds import Bond
from market.engine.curve import Curve
from market.engine.enums import DEBT_TYPES, HOME_VENUE, ROUBLE, SecurityType
from market.engine.fx import ExchangeRates
from market.engine.ratings import RatingHistory
from market.engine.splits import Split
from valuation.engine.impairment import ImpairmentPeriod


class Quote(NamedTuple):
    """A security's results on one venue and day. It is a tuple, since a day's run reads a hundred thousand of them."""

    date: date
    market_price2: Decimal | None = None
    close: Decimal | None = None
    last_bid: Decimal | None = None
    last_offer: Decimal | None = None
    trades: int | None = None
    turnover: Decimal | None = None
    volume: Decimal | None = None
    accrued: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Forecast:
    """The fund's forecast in percent, for coupon periods that begin in `year` or later. With no year, it is for any."""

    index: str
    year: int | None
    value: Decimal


@dataclass(frozen=True, slots=True)
class Market:
    """The market data that all securities share on a date.

    `trading_days` are the latest ones, oldest first, of the home exchange and of each venue with its own calendar.
    `unquoted` are those of the home exchange for which it has no quotes at all. `past_curves`, oldest first, are there
    for spreads that are taken over the curve.
    """

    date: date
    trading_days: Mapping[str, tuple[datetime.date, ...]]
    rates: ExchangeRates
    unquoted: tuple[datetime.date, ...] = ()
    quoted_abroad: bool = False
    curve: Curve | None = None
    indicators: Mapping[str, Series[Decimal]] = field(default_factory=dict)
    forecasts: tuple[Forecast, ...] = ()
    past_curves: tuple[Curve, ...] = documents.added(())

    @property
    def trading_day(self) -> datetime.date:
        return self.trading_days[HOME_VENUE][-1]

    def window(self, count: int, venue: str = HOME_VENUE, back: int = 0) -> tuple[datetime.date, ...]:
        """Return the last `count` trading days, as of `back` trading days ago."""
        days = self.trading_days.get(venue) or self.trading_days[HOME_VENUE]
        return days[: len(days) - back][-count:]

    def require_quotes(self, days: Iterable[datetime.date]) -> None:
        """Stop the valuation if any of these days has no quotes loaded.

        It is for days on which a test or a look-back found too little, since what is not loaded might change that.
        """
        if missing := [day for day in days if day in self.unquoted]:
            raise CannotCalculate("no_quotes", date=max(missing))

    def indicator(self, code: str, day: datetime.date) -> Decimal:
        """Return an indicator's value on exactly that day."""
        value = self.indicators.get(code, Series()).on(day)
        if value is None:
            raise CannotCalculate("no_indicator", code=code, date=day)
        return value

    def last_known(self, code: str) -> Decimal:
        """Return an indicator's latest value through the valuation date."""
        if latest := self.indicators.get(code, Series()).latest(self.date):
            return latest.value
        raise CannotCalculate("no_indicator", code=code, date=self.date)

    def curve_of(self, day: datetime.date, max_age: int) -> Curve:
        """Return the curve that applied on one of the spreads' days: its own, or else the latest before it."""
        curve = next((each for each in reversed(self.past_curves) if each.date <= day), None)
        if curve is None or (day - curve.date).days > max_age:
            raise CannotCalculate("no_curve", date=day, days=Decimal(max_age))
        return curve

    def curve_rate(self, term: Decimal, max_age: int, places: int) -> Decimal:
        """Return the curve's rate at a term in years, unless the curve is older than `max_age` days."""
        if (curve := self.usable_curve(max_age)) is None:
            raise CannotCalculate("no_curve", date=self.date, days=Decimal(max_age))
        return curve.rate(term, places)

    def usable_curve(self, max_age: int) -> Curve | None:
        return self.curve if self.curve and (self.date - self.curve.date).days <= max_age else None


@dataclass(frozen=True, slots=True)
class ExpertSpread:
    date: date
    points: Decimal
    observable: bool


@dataclass(frozen=True, slots=True)
class ExpertInputs:
    """The fund's approved inputs for a security, the latest of each kind.

    A bank's subordinated bond `lacks_premium` until the fund approves one, even of 0.
    """

    spread: ExpertSpread | None = None
    premium: Decimal = ZERO
    group: str = ""
    value: Dated[Decimal] | None = None
    lacks_premium: bool = False


class SubstituteOrigin(StrEnum):
    ADDITIONAL_ISSUE = "additional_issue"
    RECEIPT = "receipt"
    PLACEMENT = "placement"
    CONVERSION = "conversion"


@dataclass(frozen=True, slots=True)
class Substitute:
    """A price that may stand in for a security's own.

    One unit stands for `units` of the source. `cost` is its own price at placement, or on the day of conversion.
    """

    origin: SubstituteOrigin
    source: "Facts | None" = None
    units: Decimal = Decimal(1)
    cost: Dated[Decimal] | None = None


@dataclass(frozen=True, slots=True)
class MissingData:
    """What the home exchange may have of a security, but was never loaded.

    `days` are the look-back's trading days without its history. `bids` is set if it has a price on the last of them,
    and no security of its kind a bid or an offer. It is `traded_at_home` if it is listed or quoted there.
    """

    days: tuple[date, ...]
    bids: bool
    traded_at_home: bool


@dataclass(frozen=True, slots=True)
class Facts:
    """One security's terms, prices and judgements as of a date.

    `quotes` are by venue, oldest first. `received` is how much of a matured bond's last principal has come in.
    `outdated` has a warning for each series that the bond's forecasts may read, and whose last value is too old.
    """

    code: str
    type: SecurityType
    currency: str = ROUBLE
    foreign: bool = False
    sovereign: bool = False
    external: bool = False
    bond: Bond | None = None
    coupon_index: str = ""
    coupon_multiplier: Decimal = Decimal(1)
    coupon_margin: Decimal = ZERO
    coupon_floor: Decimal | None = None
    coupon_cap: Decimal | None = None
    quotes: Mapping[str, tuple[Quote, ...]] = field(default_factory=dict)
    vendor_prices: Mapping[str, Series[Decimal]] = field(default_factory=dict)
    splits: tuple[Split, ...] = ()
    ratings: RatingHistory = field(default_factory=RatingHistory)
    spells: tuple[ImpairmentPeriod, ...] = ()
    appraisal: Dated[Decimal] | None = None
    expert: ExpertInputs = field(default_factory=ExpertInputs)
    substitutes: tuple[Substitute, ...] = ()
    received: Decimal = ZERO
    outdated: tuple[Note, ...] = documents.added(())
    unloaded: MissingData | None = documents.added(None)

    @property
    def is_bond(self) -> bool:
        return self.type in DEBT_TYPES

    @property
    def is_federal(self) -> bool:
        """Say whether it is a Russian federal bond. Another state's bond may be loaded with the same type."""
        return self.type == SecurityType.FEDERAL_BOND and not self.foreign

    @property
    def is_unlisted(self) -> bool:
        """Say whether no day's quotes, loaded or not, could have a price for it."""
        return self.type == SecurityType.DEPOSIT_CERTIFICATE and not self.quotes

    def quote(self, venue: str, day: date) -> Quote | None:
        for quote in reversed(self.quotes.get(venue, ())):
            if quote.date == day:
                return quote
        return None

    def published_accrued(self, venue: str, day: date) -> Decimal | None:
        """Return the venue's own accrued interest for the day or, failing that, the home exchange's."""
        for each in (venue, HOME_VENUE):
            if (quote := self.quote(each, day)) and quote.accrued is not None:
                return quote.accrued
        return None
