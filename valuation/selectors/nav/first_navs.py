"""How far each portfolio has come with moving in, and what its balances lack for a first NAV."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from django.db.models import Q

from core.engine.notes import CannotCalculate, Note
from core.models import User
from market.engine.calendar import Calendar
from market.models import CashFlow, Security
from market.selectors.inputs import rates_on
from valuation.engine.nav.balances import BalanceItem
from valuation.engine.nav.days import is_nav_day, nav_day_beside
from valuation.engine.rules import Rules
from valuation.models import Estate, FormerNav, Nav, OpeningBalance, Portfolio
from valuation.selectors.freshness import navs_with_staleness
from valuation.selectors.nav.books import estate_appraisals
from valuation.selectors.nav.schedule import first_operations


@dataclass(frozen=True)
class Arrival:
    """One portfolio on its way in.

    `day` is that of the old system's figure, or else the portfolio's first NAV date, and None while it has no books.
    `nav` is the NAV of that day.
    """

    portfolio: Portfolio
    balances: list[OpeningBalance] = field(default_factory=list)
    day: date | None = None
    needs_quotes: bool = False
    nav: Nav | None = None
    former: FormerNav | None = None

    @property
    def is_stale(self) -> bool:
        """Whether the facts behind its NAV may have changed."""
        return bool(self.nav and vars(self.nav)["is_stale"])

    @property
    def difference(self) -> Decimal | None:
        """By how much the NAV here exceeds the old system's, once there are both."""
        if self.former is None or self.nav is None or self.nav.value is None:
            return None
        return self.nav.value - self.former.value

    def held(self, item: BalanceItem) -> list[OpeningBalance]:
        return [each for each in self.balances if each.item == item]


def arrivals_for(user: User, calendar: Calendar) -> list[Arrival]:
    """Return the state of each portfolio that a user may see."""
    portfolios = list(Portfolio.objects.seen_by(user))
    firsts, balances = first_operations(portfolios), defaultdict(list)
    for each in (
        OpeningBalance.objects.effective().filter(portfolio__in=portfolios).select_related("security", "estate")
    ):
        balances[each.portfolio_id].append(each)
    former = {each.portfolio_id: each for each in FormerNav.objects.filter(portfolio__in=portfolios)}
    days = {
        pk: former[pk].date if pk in former else _first_nav_day(each.first, calendar) for pk, each in firsts.items()
    }
    wanted = Q(pk__in=[])
    for pk, day in days.items():
        wanted |= Q(portfolio=pk, date=day)
    # Found first, since the planner would otherwise start from every proposal.
    of_those_days = list(Nav.objects.filter(wanted).order_by().values_list("proposal", flat=True))
    current = Nav.objects.current().filter(proposal__in=of_those_days)
    navs = {each.portfolio_id: each for each in navs_with_staleness(current.for_lists())}
    return [
        Arrival(
            each,
            balances[each.pk],
            days.get(each.pk),
            each.pk in days and firsts[each.pk].needs_quotes(days[each.pk]),
            navs.get(each.pk),
            former.get(each.pk),
        )
        for each in portfolios
    ]


def bonds_without_schedule(arrivals: Sequence[Arrival]) -> list[Security]:
    """Return the bonds among the balances that have no payments on record."""
    held = {each.security for own in arrivals for each in own.held(BalanceItem.SECURITY)}
    bonds = {each.pk: each for each in held if each and each.is_bond}
    scheduled = set(
        CashFlow.objects.filter(security__in=bonds).order_by().values_list("security", flat=True).distinct()
    )
    return sorted((bond for pk, bond in bonds.items() if pk not in scheduled), key=lambda bond: bond.code)


def missing_rates(arrivals: Sequence[Arrival], day: date, rules: Rules) -> list[Note]:
    """Return why each currency of the balances cannot be converted on a day."""
    balances = [each for own in arrivals for each in own.balances]
    currencies = {each.currency for each in balances} | {each.security.currency for each in balances if each.security}
    rates, missing = rates_on(day), []
    for currency in sorted(currencies):
        try:
            rates.roubles(Decimal(1), currency, rules.max_age)
        except CannotCalculate as stop:
            missing.append(stop.note)
    return missing


def unappraised(arrivals: Sequence[Arrival], day: date) -> list[Estate]:
    """Return the real estate among the balances that has no approved appraisal by a day."""
    held = [each.estate for own in arrivals for each in own.held(BalanceItem.PROPERTY) if each.estate]
    appraised = estate_appraisals(day) if held else {}
    return [each for each in held if each.code not in appraised]


def _first_nav_day(day: date, calendar: Calendar) -> date:
    return day if is_nav_day(day, calendar) else nav_day_beside(day, 1, calendar)
