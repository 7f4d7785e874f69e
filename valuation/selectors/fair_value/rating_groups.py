"""Rating groups on a day: their spreads, their bonds, and what the quarterly check reads."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from core.engine.notes import CannotCalculate, Note
from market.engine.enums import DEBT_TYPES, HOME_COUNTRY, HOME_VENUE, ROUBLE, EntityKind, EventType, SecurityType
from market.engine.fx import ExchangeRates
from market.engine.ratings import AgencyRating, current_ratings
from market.models import CashFlow, Event, Indicator, Security
from market.selectors.actions import bonds_on
from market.selectors.inputs import RatingBook, series_by, trading_calendar
from valuation.engine.fair_value.facts import Market
from valuation.engine.fair_value.result import Grouping
from valuation.engine.fair_value.spread_history import GroupSpreads, spread_history
from valuation.engine.fair_value.spreads import grouping_of, indicator_codes
from valuation.engine.rules import SpreadRules
from valuation.models import Input, PolicyVersion
from valuation.selectors.fair_value.judgements import inputs_on
from valuation.selectors.fair_value.market import curves_for_spreads

DAYS_SHOWN = 60


@dataclass(frozen=True)
class GroupedBond:
    """A bond with its rating group. Where there is none, `stop` says why."""

    security: Security
    grouping: Grouping | None
    stop: Note | None = None


def yields_through(day: date, count: int, codes: Collection[str]) -> Market:
    """Return a market of these indices alone, over the last `count` trading days."""
    days = tuple(trading_calendar().last_trading_days(day, count))
    rows = Indicator.objects.filter(code__in=codes, date__in=days).values_list("code", "date", "value")
    return Market(day, {HOME_VENUE: days}, ExchangeRates(day, ()), indicators=dict(series_by(rows)))


def spread_market(day: date, count: int, rules: SpreadRules) -> Market:
    """Return a market of what the groups' daily spreads read, over the last `count` trading days."""
    market = yields_through(day, count, indicator_codes(rules.groups, rules))
    return replace(market, past_curves=curves_for_spreads(market.window(count), rules))


def spreads_on(day: date, version: PolicyVersion) -> list[GroupSpreads]:
    """Return each group's spread on a day, with the days that led up to it."""
    rules = version.spread_rules()
    shown = max(DAYS_SHOWN, rules.days)
    market = spread_market(day, shown + rules.days - 1, rules)
    return spread_history(market, rules, shown, version.effective_from or date.min)


def grouped_bonds(day: date, version: PolicyVersion, search: str = "", group: str = "") -> list[GroupedBond]:
    """Return the bonds that take a group's spread, each with its group, or only those of one group."""
    found = with_groups(bonds_with_spreads(day, search), day, version)
    return [each for each in found if not group or (each.grouping and each.grouping.group == group)]


def bonds_with_spreads(day: date, search: str = "") -> QuerySet[Security]:
    """Return the bonds that take a group's spread: rouble bonds that have not matured, other than federal ones."""
    bonds = Security.objects.filter(type__in=DEBT_TYPES, currency=ROUBLE).exclude(type=SecurityType.FEDERAL_BOND)
    if search:
        bonds = bonds.filter(Q(code__icontains=search) | Q(name__icontains=search) | Q(issuer__name__icontains=search))
    # One that has a repayment ahead and was not called has not matured, so its schedule need not be read.
    repays = CashFlow.objects.filter(security=OuterRef("pk"), offer="", date__gt=day, principal__gt=0)
    called = Event.objects.filter(type=EventType.CALL, date__lte=day).values("security")
    schedules = bonds_on(day, {*bonds.filter(~Exists(repays)), *bonds.filter(pk__in=called)})
    matured = [pk for pk, schedule in schedules.items() if (schedule.maturity or date.max) <= day]
    return bonds.exclude(pk__in=matured).select_related("issuer").order_by("code")


def with_groups(bonds: Iterable[Security], day: date, version: PolicyVersion) -> list[GroupedBond]:
    """Return each bond with its rating group on a day."""
    rules, ratings, inputs = version.spread_rules(), RatingBook(day), inputs_on(day)
    market = Market(day, {}, ExchangeRates(day, ()))

    def grouped(bond: Security) -> GroupedBond:
        chosen = inputs[bond.pk].get(Input.GROUP)
        try:
            counted = ratings.of(bond).by(rules.agencies)
            return GroupedBond(bond, grouping_of(counted, market, rules, chosen.group if chosen else ""))
        except CannotCalculate as stop:
            return GroupedBond(bond, None, stop.note)

    return list(map(grouped, bonds))


def sovereign_ratings(day: date) -> list[AgencyRating]:
    """Return the current ratings of the Russian state entity that issues federal bonds."""
    federal = Security.objects.filter(
        type=SecurityType.FEDERAL_BOND, issuer__kind=EntityKind.STATE, issuer__country=HOME_COUNTRY
    )
    book, issuers = RatingBook(day), sorted(set(federal.values_list("issuer", flat=True)))
    return [opinion for issuer in issuers for opinion in current_ratings(book.as_recorded(issuer), day)]
