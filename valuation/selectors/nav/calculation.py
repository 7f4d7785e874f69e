"""Strikes net asset value on a date, from the database. It saves nothing."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from datetime import date
from functools import partial

from django.utils.translation import gettext_lazy as _

from core.presentation import formatting
from core.validation.errors import Refused
from market.engine.calendar import Calendar
from market.models import Security
from valuation.engine.fair_value.result import FairValue
from valuation.engine.nav.books import Books, HoldingPrice, Instrument
from valuation.engine.nav.closing import narrow_books
from valuation.engine.nav.days import is_nav_day
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.positions import positions_of
from valuation.engine.nav.quiet import Quiet, strike_with_quiet, without_holdings
from valuation.engine.nav.real_estate import estates_of
from valuation.engine.nav.securities import is_held
from valuation.models import Nav, Portfolio
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.fair_value.pricing_cache import pricing_on, values_once
from valuation.selectors.fair_value.stored_prices import StoredPrice, quoted_interest
from valuation.selectors.ledgers.balances import before_opening
from valuation.selectors.nav.books import estate_appraisals, parties_in, parties_of
from valuation.selectors.nav.failures import collateral_of, with_failed_loans

Valuer = Callable[[list[Security]], Mapping[str, FairValue]]


def strike_all(
    portfolios: Collection[Portfolio],
    pricing: Pricing,
    valuer: Valuer | None = None,
    standing: Mapping[str, StoredPrice] | None = None,
) -> dict[int, NavEvidence]:
    """Calculate some portfolios' NAVs from the operations that `pricing` read, and return them by portfolio id.

    `valuer` gives the fair values of the securities held, by code, if they are to be stored. Those with `standing`
    prices are not valued.
    """
    day, ledgers = pricing.day, pricing.ledgers
    for each in portfolios:
        if day.date < (opened := ledgers.moved_in.get(each.pk, date.min)):
            message = _("%(portfolio)s starts from its balances of %(date)s, and has no NAV before that day.")
            raise Refused(message % {"portfolio": each.code, "date": formatting.day(opened)})
    shared: defaultdict[date, dict[str, Instrument]] = defaultdict(dict)
    own = {each.pk: ledgers.books[each.pk] for each in portfolios}
    own = {pk: narrow_books(books, day.date, shared[books.opening.date]) for pk, books in own.items()}
    named = {pk: parties_in(books) for pk, books in own.items()}
    parties = parties_of(set().union(*named.values()), day.date, pricing.spells)
    own = {pk: replace(books, parties={code: parties[code] for code in named[pk]}) for pk, books in own.items()}
    collateral = collateral_of(own, day.date)
    own = {pk: with_failed_loans(books, collateral, day.date, pricing.calendar) for pk, books in own.items()}
    held = {pk: _needing_prices(books, ledgers.quiet[pk], day.date) for pk, books in own.items()}
    securities = ledgers.securities | collateral
    prices = {code: HoldingPrice(each.type, each.value, each.accrued) for code, each in (standing or {}).items()}
    if wanted := [securities[code] for code in sorted(set().union(*held.values()) - prices.keys())]:
        values = valuer(wanted) if valuer else {each.security.code: each.result for each in pricing.value(wanted)}
        prices |= {code: holding_price(each) for code, each in values.items()}
    appraisals = estate_appraisals(day.date)
    calendar = Calendar({dated: works for dated, works in pricing.calendar.working.items() if dated <= day.date})

    struck = {}
    for pk, unpriced in own.items():
        books = replace(
            unpriced,
            prices={code: prices[code] for code in held[pk]},
            appraisals={code: appraisals[code] for code in estates_of(unpriced, day.date) if code in appraisals},
            calendar=calendar,
        )
        struck[pk] = NavEvidence(day.rules, day.market, books, strike_with_quiet(books, ledgers.quiet[pk], day))
    return struck


def _needing_prices(books: Books, quiet: Quiet, day: date) -> list[str]:
    """Return the codes of the securities that are held, or are collateral."""
    held = [books.instruments[code] for code in quiet]
    held += (each.instrument for each in positions_of(without_holdings(books, quiet), day) if is_held(each))
    codes = sorted(each.code for each in held if not books.party(each.issuer).liquidated)
    return [*codes, *(each.code for each in books.collateral)]


def holding_price(result: FairValue) -> HoldingPrice:
    """Return what a NAV takes of a fair value."""
    return HoldingPrice(result.type, result.value, quoted_interest(result), result.stop)


def check_nav_day(day: date, calendar: Calendar) -> None:
    """Refuse a day for which NAV is not struck."""
    if not is_nav_day(day, calendar):
        message = _("NAV is struck for working days and a month's last day, and %(date)s is neither.")
        raise Refused(message % {"date": formatting.day(day)})


def recalculate(nav: Nav) -> NavEvidence:
    """Return the NAV as today's data would give it."""
    pricing = pricing_on(nav.date)
    return strike_all([nav.portfolio], pricing, partial(values_once, pricing))[nav.portfolio_id]


def is_outdated(nav: Nav) -> bool:
    """Say whether today's data or rules give another statement than the stored one, or none for its day."""
    return Nav.objects.filter(before_opening(), pk=nav.pk).exists() or not recalculate(nav).confirms(nav.evidence)
