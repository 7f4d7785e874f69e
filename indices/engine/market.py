"""The market as the indices see it, over some span of days."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property

from core.engine import documents
from core.engine.dates import Dated, Series
from core.engine.decimals import exact
from core.engine.notes import CannotCalculate
from indices.engine.price_grid import PriceGrid
from indices.engine.rules import PriceKind, Rules
from market.engine.bonds import Bond, dirty_price, guard_arithmetic
from market.engine.calendar import Calendar
from market.engine.calls import Call, called
from market.engine.enums import ROUBLE, Agency, EntityKind, ListingLevel, SecurityType
from market.engine.ratings import RatingHistory
from market.engine.schedule_checks import with_flaws_from
from market.engine.splits import Split, ratio_between, restated_price


@dataclass(frozen=True, slots=True)
class Span:
    """A period from `start` through the day before `until`."""

    start: date
    until: date | None = None

    def covers(self, day: date) -> bool:
        return self.start <= day < (self.until or date.max)


@dataclass(frozen=True, slots=True)
class Freeze(Span):
    """A period in which a share keeps its last price. `quantity` applies from its end."""

    quantity: Decimal | None = None
    adjusts_divisor: bool = True


@dataclass(frozen=True, slots=True)
class Exclusion:
    """A security's removal from the indices between reviews."""

    first_day_out: date
    decided_on: date | None = None


@dataclass(frozen=True, slots=True)
class Issuer:
    code: str
    kind: EntityKind = EntityKind.COMPANY
    country: str = "RU"
    defaults: tuple[Span, ...] = ()

    def in_default(self, day: date) -> bool:
        return bool(self.defaults) and any(default.covers(day) for default in self.defaults)


@dataclass(frozen=True, slots=True)
class Count:
    """The number of a security issued, and how many of them the issuer holds."""

    issued: Decimal
    treasury: Decimal


@dataclass(frozen=True, slots=True)
class Coefficient:
    """An approved free-float value. `key` finds its record."""

    value: Decimal
    key: int = 0


@dataclass(frozen=True, slots=True)
class SecurityData:
    """All that the indices know of one security. Its prices are those of trading days on the home exchange."""

    code: str
    type: SecurityType | None
    issuer: Issuer
    currency: str = ROUBLE
    prices: Mapping[PriceKind, Series[Decimal]] = field(default_factory=dict)
    turnover: Series[Decimal] = field(default_factory=Series)
    accrued: Series[Decimal] = field(default_factory=Series)
    counts: Series[Count] = field(default_factory=Series)
    levels: Series[ListingLevel] = field(default_factory=Series)
    coefficients: Mapping[str, Series[Coefficient]] = field(default_factory=dict)
    ratings: RatingHistory = field(default_factory=RatingHistory)
    splits: tuple[Split, ...] = ()
    freezes: tuple[Freeze, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()
    bond: Bond | None = None
    call: Call | None = documents.added(None)

    def as_of(self, day: date) -> "SecurityData":
        """Return the security as it stands on a day. A bond that has been called matures at its call."""
        if self.bond is None or self.call is None or day < self.call.date:
            return self
        accrued = self.accrued.between(date.min, self.call.date - date.resolution)
        return replace(self, bond=called(self.bond, self.call), accrued=accrued, call=None)

    def level(self, day: date) -> ListingLevel:
        level = self.levels.latest_value(day)
        return ListingLevel.NONE if level is None else level

    def freeze(self, day: date) -> Freeze | None:
        if not self.freezes:
            return None
        return min((freeze for freeze in self.freezes if freeze.covers(day)), key=lambda f: f.start, default=None)

    @exact
    def price(self, kind: PriceKind, day: date, freeze: Freeze | None = None) -> Dated[Decimal]:
        """Return the last price, or the last before a freeze, in the shares of `day`."""
        last_day = min(day, freeze.start - date.resolution) if freeze else day
        found = self.prices[kind].latest(last_day) if kind in self.prices else None
        if found is None:
            raise CannotCalculate("no_price", security=self.code, date=last_day)
        if found.date == day or not self.splits:
            return found
        return Dated(found.date, restated_price(found.value, self.splits, found.date, day))

    @exact
    def restated(self, quantity: Decimal, stated_on: date, day: date) -> Decimal:
        """Return a count of one day in the shares of another, earlier or later."""
        if not self.splits:
            return quantity
        later, earlier = ratio_between(self.splits, stated_on, day), ratio_between(self.splits, day, stated_on)
        return (later * earlier.inverse).times(quantity)

    def schedule(self) -> Bond:
        if self.bond is None:
            raise CannotCalculate("incomplete_security", security=self.code)
        return self.bond

    def schedule_from(self, day: date) -> Bond:
        """Return the schedule, flawed if its first period begins after a day."""
        bond = self.schedule()
        start = bond.payments[0].start if bond.payments else None
        return with_flaws_from(bond, day) if start and day < start else bond

    def dirty_price(self, rules: Rules, day: date) -> Dated[Decimal]:
        """Return a bond's price with accrued interest, which is the exchange's own if that is loaded."""
        own = self.as_of(day)
        bond, clean, accrued = own.schedule(), self.price(rules.price, day), own.accrued.on(day)
        if accrued is None:
            with guard_arithmetic(self.code):
                accrued = own.schedule_from(day).accrued(day, places=rules.accrued_places)
        return Dated(clean.date, dirty_price(clean.value, bond.face(day), accrued))

    @exact
    def quantity(self, day: date) -> Decimal | None:
        """Return a bond's number issued, or a share's less treasury shares."""
        count = self.counts.latest_value(day)
        if count is None:
            return None
        stated = count.issued if self.bond else count.issued - count.treasury
        if self.splits and (found := self.counts.latest(day)):
            return self.restated(stated, found.date, day)
        return stated


@dataclass(frozen=True)
class Market:
    """The calendar, securities and indicators that the engine reads.

    `quoted` has the days for which the home exchange has any quotes.
    """

    calendar: Calendar
    papers: Mapping[str, SecurityData]
    quoted: frozenset[date]
    indicators: Mapping[str, Series[Decimal]] = field(default_factory=dict)
    rating_floors: Mapping[Agency, Series[str]] = field(default_factory=dict)

    def price_grid(self, kind: PriceKind) -> PriceGrid:
        """Return the shares' prices on the quoted days, which are laid out on first use."""
        if kind not in self._grids:
            shares = {code: each.prices.get(kind, Series()) for code, each in self.papers.items() if not each.bond}
            self._grids[kind] = PriceGrid(shares, self.quoted)
        return self._grids[kind]

    @cached_property
    def _grids(self) -> dict[PriceKind, PriceGrid]:
        return {}

    def check_quoted(self, day: date) -> None:
        if day not in self.quoted:
            raise CannotCalculate("no_quotes", date=day)
