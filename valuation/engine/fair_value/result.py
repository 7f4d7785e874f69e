"""A fair value with its explanation."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from core.engine.notes import Note
from market.engine.ratings import AgencyRating, RatingSubject
from valuation.engine.impairment import Impairment
from valuation.engine.rules import Rung


class PriceType(StrEnum):
    """The type of a fair value. Its first digit is the level under IFRS 13."""

    MARKET = "1.A"
    BID = "1.B"
    MID = "1.C"
    RECENT = "2.A"
    INDICATIVE = "2.B"
    MODEL = "2.C"
    ADJUSTED = "2.D"
    APPRAISAL = "3.A"
    EXPERT_MODEL = "3.B"
    JUDGEMENT = "3.C"

    @property
    def level(self) -> int:
        return int(self[0])


@dataclass(frozen=True, slots=True)
class MarketActivity:
    """One venue's figures in the active-market test. `failed` names the tests that it misses."""

    venue: str
    date: date
    trades: int
    turnover: Decimal | None
    price: Decimal | None
    bid: Decimal | None
    offer: Decimal | None
    volume: Decimal
    failed: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Spread:
    """A rating group's median spread and band, in basis points."""

    minimum: Decimal
    median: Decimal
    maximum: Decimal

    def plus(self, premium: Decimal) -> "Spread":
        return Spread(self.minimum + premium, self.median + premium, self.maximum + premium)


@dataclass(frozen=True, slots=True)
class Grouping:
    """A bond's rating group. `rating` is the one that decided it, and `rated` whose it is."""

    group: str
    by_expert: bool = False
    rated: RatingSubject | None = None
    rating: AgencyRating | None = None


class Basis(StrEnum):
    """Where a coupon's amount comes from."""

    ANNOUNCED = "announced"
    LAST_RATE = "last_rate"
    MONEY_MARKET = "money_market"
    INFLATION = "inflation"
    FORECAST = "forecast"


class Flow(NamedTuple):
    """A bond's payment on one date. `coupon` is the accrued interest where the horizon falls inside a period."""

    date: date
    coupon: Decimal
    principal: Decimal
    basis: Basis = Basis.ANNOUNCED
    rate: Decimal | None = None


@dataclass(frozen=True, slots=True)
class Projection:
    """A bond's flows through its horizon, and its term.

    `forecasts` says what was assumed. `unobservable` means that one of them puts a model price in level 3.
    """

    horizon: date
    flows: tuple[Flow, ...]
    term: Decimal
    forecasts: tuple[Note, ...] = ()
    unobservable: bool = False


@dataclass(frozen=True, slots=True)
class Band:
    """The model prices at the maximum and the minimum of `spread`, which includes any premium."""

    spread: Spread
    low: Decimal
    high: Decimal


@dataclass(frozen=True, slots=True)
class ModelWorkings:
    """As much of the bond model as the ladder needed. `spread` and `price` are the model rung's."""

    projection: Projection
    curve_date: date
    curve_rate: Decimal
    band: Band | None = None
    spread: Decimal | None = None
    price: Decimal | None = None


@dataclass(frozen=True, slots=True)
class ObservedPrice:
    """A quoted price, and what one unit is worth at it. `adequate` is None if it was not tested."""

    source: str
    date: date
    price: Decimal
    value: Decimal
    face: Decimal | None = None
    accrued: Decimal | None = None
    adequate: bool | None = None


@dataclass(frozen=True, slots=True)
class LadderStep:
    """A rung that was tried: why it gave its price, or why it gave none."""

    rung: Rung
    notes: tuple[Note, ...]
    type: PriceType | None = None
    value: Decimal | None = None
    observed: ObservedPrice | None = None


@dataclass(frozen=True, slots=True)
class FairValue:
    """A unit's value with accrued interest, in its currency. Without a value, `stop` says what is missing."""

    type: PriceType | None = None
    value: Decimal | None = None
    stop: Note | None = None
    algorithm: int | None = None
    steps: tuple[LadderStep, ...] = ()
    markets: tuple[MarketActivity, ...] = ()
    impairment: Impairment | None = None
    grouping: Grouping | None = None
    workings: ModelWorkings | None = None
    warnings: tuple[Note, ...] = ()

    @property
    def failed_adequacy(self) -> bool:
        return any(step.observed and step.observed.adequate is False for step in self.steps)
