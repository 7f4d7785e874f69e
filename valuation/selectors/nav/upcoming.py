"""The payments and corporate actions that are coming for portfolios' holdings."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.decimals import total
from core.validation.errors import Refused
from market.engine.enums import EventType
from market.models import Event, Security
from market.selectors.actions import bonds_on, conversions_through
from market.selectors.copied_coupons import without_copies
from valuation.engine.nav.positions import positions_of
from valuation.engine.nav.upcoming import Upcoming, upcoming_for
from valuation.models import Portfolio
from valuation.selectors.ledgers.books import ledgers_on
from valuation.selectors.ledgers.operations import instruments_of
from valuation.selectors.rules import version_on

USUAL_PERIOD = timedelta(days=90)
MOST_YEARS = 5


@dataclass(frozen=True)
class UpcomingRow:
    event: Upcoming
    security: Security


@dataclass(frozen=True)
class PortfolioOutlook:
    """What is coming for one portfolio, in date order."""

    portfolio: Portfolio
    rows: Sequence[UpcomingRow]

    @property
    def totals(self) -> dict[str, Decimal]:
        """The known sums that come without anyone's decision, by currency."""
        sums = defaultdict(list)
        for row in self.rows:
            if row.event.is_certain and row.event.amount is not None:
                sums[row.event.currency].append(row.event.amount)
        return {currency: total(sums[currency]) for currency in sorted(sums)}

    @property
    def is_complete(self) -> bool:
        """Whether every payment that belongs in the totals is known."""
        return not any(row.event.is_certain and row.event.is_unknown for row in self.rows)


def outlook(portfolios: Collection[Portfolio], day: date, last: date) -> list[PortfolioOutlook]:
    """Return what is coming through `last` for what each portfolio holds at the end of a day."""
    if last <= day:
        raise Refused(_("It must end after the day that it starts."))
    if (last - day).days > 366 * MOST_YEARS:
        raise Refused(_("Look at most %(years)s years ahead.") % {"years": MOST_YEARS})
    rules = version_on(day).rules()
    ledgers = ledgers_on(day, rules)
    positions = {each: positions_of(ledgers.books[each.pk], day) for each in portfolios if each.pk in ledgers.books}
    gone = set(Event.objects.filter(type=EventType.LIQUIDATED, date__lte=day).values_list("entity", flat=True))
    held = {ledgers.securities[each.instrument.code] for own in positions.values() for each in own}
    securities = [each for each in held if each.issuer_id not in gone]
    bonds = without_copies(bonds_on(last, securities), securities, day)
    terms = instruments_of(securities, bonds, last, rules, conversions=conversions_through(last))
    found = []
    for portfolio, own in positions.items():
        events = [
            event
            for each in own
            if each.instrument.code in terms
            for event in upcoming_for(each, terms[each.instrument.code], last)
        ]
        events.sort(key=lambda event: (event.date, event.security))
        found.append(
            PortfolioOutlook(portfolio, [UpcomingRow(each, ledgers.securities[each.security]) for each in events])
        )
    return found
