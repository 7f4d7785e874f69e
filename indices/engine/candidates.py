"""The facts that a regular review reads, taken from the market."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from core.engine import documents
from core.engine.dates import Dated, Series
from core.engine.decimals import exact
from core.engine.notes import CannotCalculate, Note
from indices.engine.market import Coefficient, Market, SecurityData
from indices.engine.packed import total_between
from indices.engine.rules import Rules, Selection
from indices.engine.timetable import ReviewDays
from market.engine.enums import (
    ADMITTED_LEVELS,
    BOND_TYPES,
    HOME_COUNTRY,
    ROUBLE,
    Agency,
    EntityKind,
    ListingLevel,
    SecurityType,
)
from market.engine.ratings import AgencyRating, RatingHistory, meets_any_floor

DAY = timedelta(days=1)
_NOTHING: Series[Any] = Series()


@dataclass(frozen=True, slots=True)
class Candidate:
    """A security that a review tests, with the figures that the tests read.

    A bond's price is dirty. `gap` says why the price or the quantity is missing. With `term_in_doubt` its principal
    does not add up, so the test of its term cannot turn it down.
    """

    code: str
    type: SecurityType
    issuer: str
    is_bank: bool
    level: ListingLevel
    turnover: Decimal
    prices: int
    last_priced: date | None
    horizon: date | None
    ratings: tuple[AgencyRating, ...]
    in_default: bool
    excluded_from: date | None
    coefficient: Dated[Coefficient] | None
    price: Dated[Decimal] | None
    quantity: Decimal | None
    gap: Note | None
    term_in_doubt: bool = documents.added(default=False)


@dataclass(frozen=True, slots=True)
class Choice:
    """The exchange's decision on one security: to add a bond, to keep one of a class's issues, or to leave one out."""

    include: bool
    reason: str


@dataclass(frozen=True, slots=True)
class ReviewFacts:
    """All the input of one index's regular review."""

    index: str
    days: ReviewDays
    assets: Dated[Decimal] | None
    rating_floors: Mapping[Agency, str]
    candidates: tuple[Candidate, ...]
    choices: Mapping[str, Choice] = field(default_factory=dict)


@exact
def review_facts(market: Market, index: str, rules: Rules, days: ReviewDays, also: Collection[str] = ()) -> ReviewFacts:
    """Gather a review's input. Candidates are the admitted securities of the index's types, and those in `also`."""
    selection, day = rules.selection, days.weighting_day
    if selection is None:
        raise CannotCalculate("no_selection", index=index)
    market.check_quoted(day)
    assets = market.indicators.get(selection.assets_code, Series()).latest(days.cutoff - DAY)
    if selection.turnover_share and assets is None:
        raise CannotCalculate("no_indicator", code=selection.assets_code, date=days.cutoff - DAY)
    floors = {agency: floor.value for agency, floors in market.rating_floors.items() if (floor := floors.latest(day))}
    window = days.cutoff - selection.window_days * DAY, days.cutoff - DAY
    candidates = tuple(
        _candidate(security, security.type, level, selection, rules, days, window, floors)
        for code, security in sorted(market.papers.items())
        if security.type
        and _is_of_the_sort(security, selection)
        and ((level := security.level(day)) in ADMITTED_LEVELS or code in also)
    )
    return ReviewFacts(index, days, assets, floors, candidates)


def _is_of_the_sort(security: SecurityData, selection: Selection) -> bool:
    issuer = security.issuer
    is_international = issuer.kind == EntityKind.INTERNATIONAL_ORG
    at_home = selection.admits_international if is_international else issuer.country == HOME_COUNTRY
    return (
        security.type in selection.types
        and security.currency == ROUBLE
        and at_home
        and issuer.kind not in selection.barred_kinds
    )


def _candidate(
    security: SecurityData,
    type_: SecurityType,
    level: ListingLevel,
    selection: Selection,
    rules: Rules,
    days: ReviewDays,
    window: tuple[date, date],
    floors: Mapping[Agency, str],
) -> Candidate:
    day, prices = days.weighting_day, security.prices.get(rules.price, _NOTHING)
    priced = prices.positions(*window)
    count = max(priced.stop - priced.start, 0)
    if security.bond and not security.bond.payments and selection.min_months is not None:
        security = replace(
            security, bond=replace(security.bond, flaws=())
        )  # with no horizon at all, it fails on its term
    doubt = security.bond.principal_flaw if security.bond else None
    at_start = security.as_of(days.first_day).bond  # one that is called by then has no term left
    quantity, price, gap = security.quantity(day), None, None
    try:
        is_bond = type_ in BOND_TYPES
        price = security.dirty_price(rules, day) if is_bond else security.price(rules.price, day, security.freeze(day))
    except CannotCalculate as problem:
        gap = problem.note
    if quantity is None:
        gap = Note.of("no_count", security=security.code, date=day)
    excluded_from = _first_exclusion(security, days) if security.exclusions else None
    return Candidate(
        code=security.code,
        type=type_,
        issuer=security.issuer.code,
        is_bank=security.issuer.kind == EntityKind.BANK,
        level=level,
        turnover=total_between(security.turnover, *window),
        prices=count,
        last_priced=prices.days[priced.stop - 1] if count else None,
        horizon=at_start.horizon(days.first_day) if at_start and not doubt else None,
        ratings=_ratings(security.ratings, day, floors) if selection.rating_replaces_level else (),
        in_default=security.issuer.in_default(day),
        excluded_from=excluded_from,
        coefficient=security.coefficients.get(selection.freefloat_methodology, _NOTHING).latest(day),
        price=price,
        quantity=quantity,
        gap=doubt or gap,
        term_in_doubt=doubt is not None,
    )


def _first_exclusion(security: SecurityData, days: ReviewDays) -> date | None:
    """Return the day of an exclusion since the cut-off. An older one belonged to the old base, and bars nothing."""
    out = (each.first_day_out for each in security.exclusions)
    return min((day for day in out if days.cutoff <= day <= days.first_day), default=None)


def _ratings(opinions: RatingHistory, day: date, floors: Mapping[Agency, str]) -> tuple[AgencyRating, ...]:
    used = opinions.for_methodology(floors, lambda each: meets_any_floor(each.current(day)[1], floors))
    return used.current(day)[1]
