"""One version of a fund's valuation rules, as the engine reads it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from core.engine import documents
from market.engine.enums import Agency, SecurityType


class Rung(StrEnum):
    """One way to find a price. The rules put the rungs in order as a ladder."""

    BANKRUPT = "bankrupt"
    MATURED = "matured"
    ACTIVE_MARKET = "active_market"
    APPRAISAL = "appraisal"
    RECENT_PRICE = "recent_price"
    VENDOR = "vendor"
    MODEL = "model"
    ADJUSTED_PRICE = "adjusted_price"
    SUBSTITUTE = "substitute"
    JUDGEMENT = "judgement"


class IncomeDate(StrEnum):
    """The day on which a dividend, or income on units, becomes an asset."""

    RECORD = "record_date"
    EX = "ex_date"
    NOTICE = "notice_date"


class SpreadBase(StrEnum):
    """What is taken from an index's yield to give its spread."""

    GOVERNMENT_INDEX = "government_index"
    CURVE = "curve"


@dataclass(frozen=True, slots=True)
class GroupRules:
    """The definition of a rating group.

    Its daily spread is the mean of the spreads of `indices`, times `multiplier`.
    """

    name: str
    floors: Mapping[Agency, str]
    indices: tuple[str, ...]
    multiplier: Decimal


@dataclass(frozen=True, slots=True)
class ActivityRules:
    """The thresholds of the active-market test. With no `venues`, every foreign one is accessible."""

    days: int
    trades: int
    turnover: Decimal
    spread: Decimal
    volume_days: int
    venues: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class CurveBase:
    """How the curve is read at an index's duration."""

    term_places: int
    rate_places: int
    max_age: int


@dataclass(frozen=True, slots=True)
class SpreadRules:
    """The rating groups, and how their spreads are found.

    Groups run from the best to the worst, which takes every bond that reaches no floor. Spreads are over
    `government_index`, unless `over_curve` is given. `outlier_limit` is in basis points.
    """

    groups: tuple[GroupRules, ...]
    government_index: str
    days: int
    epsilon: Decimal
    places: int = 0
    over_curve: CurveBase | None = documents.added(None)
    outlier_limit: Decimal | None = documents.added(None)
    warns_of_order: bool = documents.added(False)

    @property
    def agencies(self) -> set[Agency]:
        """Return the agencies whose ratings count: those for which some group has a floor."""
        return {agency for group in self.groups for agency in group.floors}


@dataclass(frozen=True, slots=True)
class ForecastRules:
    """How unannounced coupons are forecast.

    A coupon index that is neither inflation nor one of `forecast_indices` is a money-market rate.
    """

    inflation_index: str
    forecast_indices: tuple[str, ...]
    reference_maturity: date | None
    reference_yield: str
    last_observable_year: int


@dataclass(frozen=True, slots=True)
class InvesteeRules:
    """How holdings in subsidiaries and associates are carried.

    `fund` is the fund's own code among the entities, whose relations name its subsidiaries and associates.
    """

    fund: str = ""
    subsidiaries_at_cost: bool = False
    associates_at_cost: bool = False


@dataclass(frozen=True, slots=True)
class Rules:
    """All the options of one version that the engines of fair value and NAV read."""

    version: int
    ladder: tuple[Rung, ...]
    activity: ActivityRules
    spreads: SpreadRules
    forecasts: ForecastRules
    bond_lookback: int
    share_lookback: int
    vendors: tuple[str, str]
    adjusted_types: tuple[SecurityType, ...]
    adjusted_days: int
    share_index: str
    adjusted_places: int
    term_places: int
    price_places: int
    untested_months: int
    expert_spread_months: int
    appraisal_months: int
    substitute_days: int
    overdue_days: int
    overdue_income_days: int
    max_age: int
    discount_after_months: int
    curve_places: int = 2
    foreign_dividends: IncomeDate = IncomeDate.RECORD
    flow_places: int = 2
    amortised_places: int = 2
    line_places: int = 2
    investees: InvesteeRules = InvesteeRules()
    # Every version sets these two. Evidence that lacks them must still give the result that it states.
    stops_at_gaps: bool = False
    coupon_on_opening_face: bool = False
    currency_bonds_at_home: bool = documents.added(False)

    @property
    def trading_days_needed(self) -> int:
        for_a_share = self.adjusted_days + max(self.activity.days, self.share_lookback)
        return max(self.bond_lookback, self.spreads.days, for_a_share)
