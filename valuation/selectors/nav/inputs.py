"""The facts that one NAV rests on: its books, and the market's facts of what it holds and whom it deals with."""

from collections.abc import Iterable, Iterator
from datetime import date

from django.db.models import Q

from approvals.selectors.inputs import Input, Inputs, daily, named, records, securities_and_debtors, with_merged
from core.engine import documents
from market import models as market
from market.engine.enums import DOLLAR, HOME_VENUE, ROUBLE
from valuation.engine.fair_value.facts import Facts, Market
from valuation.engine.nav.books import Books
from valuation.models import (
    Appraisal,
    BankAccount,
    BankStatement,
    ExpertInput,
    FormerTerms,
    Nav,
    OpeningBalance,
    Operation,
    Portfolio,
    Valuation,
)
from valuation.selectors.reliance import GROUP_TIES


def inputs_of(nav: Nav) -> Inputs:
    books, day, own = nav.evidence.books, nav.date, [nav.portfolio_id]
    stored = Valuation.objects.filter(pk__in=nav.valuations.values()).exclude(facts_document="")
    priced = list(_with_sources(documents.loads(each.facts_document, Facts) for each in stored.only("facts_document")))
    codes = {*books.instruments, *(each.code for each in priced), *(each.code for each in books.collateral)}
    securities, parties = securities_and_debtors(codes)
    parties.update(market.Entity.objects.filter(code__in=list(books.parties)).values_list("pk", flat=True))
    accounts = BankAccount.objects.filter(portfolio=nav.portfolio_id).values_list("pk", flat=True)
    facts = (
        named(Portfolio, own),
        records(FormerTerms, portfolio=own),
        records(Operation, through=day, dated="date", portfolio=own),
        records(OpeningBalance, portfolio=own),
        records(BankStatement, through=day, dated="first_day", account=accounts),  # another may post its sums
        *with_merged(market.Security, securities),
        *with_merged(market.Entity, parties),
        records(market.CashFlow, security=securities),
        *(records(model, through=day, security=securities) for model in (market.Event, market.Rating)),
        *(records(model, through=day, entity=parties) for model in (market.Event, market.Rating)),
        records(market.Relation, through=day, object=parties if nav.version.fund else (), kind=GROUP_TIES),
        *_judgements(day, securities, parties, books),
        *_prices(nav.evidence.market, priced),
        *_rates(nav.evidence.market, priced, books),
    )
    return Inputs(day, facts)


def _with_sources(valued: Iterable[Facts]) -> Iterator[Facts]:
    """Yield each security's facts, and those of the securities whose prices may stand in for its own."""
    for facts in valued:
        yield facts
        yield from _with_sources(each.source for each in facts.substitutes if each.source)


def _judgements(day: date, securities: set[int], parties: set[int], books: Books) -> Iterator[Input]:
    """Yield the approved expert inputs and appraisals. A draft of one is read by nothing."""
    experts = ExpertInput.objects.standing().filter(date__lte=day).exclude(until__lte=day)
    appraisals = Appraisal.objects.standing().filter(date__lte=day)
    for rows in (
        experts.filter(Q(security__in=securities) | Q(entity__in=parties) | Q(security=None, entity=None)),
        appraisals.filter(Q(security__in=securities) | Q(estate__code__in=list(books.appraisals))),
    ):
        yield records(rows.model, id=rows.values_list("pk", flat=True))


def _prices(shared: Market, priced: list[Facts]) -> Iterator[Input]:
    """Yield the days of quotes and vendors' prices that the ladder was given, and the calendar of those days."""
    day = shared.date
    quoted = [each.date for facts in priced for quotes in facts.quotes.values() for each in quotes]
    offered = [each for facts in priced for prices in facts.vendor_prices.values() for each in prices.days]
    ids = securities_and_debtors(each.code for each in priced)[0]
    yield daily(market.Quote, min(quoted, default=day), day, security=ids)
    yield daily(market.VendorPrice, min(offered, default=day), day, security=ids)
    yield daily(market.IndexedFace, min(quoted, default=day), day, security=ids)
    yield daily(market.CalendarDay, min(quoted, default=day), day)


def _rates(shared: Market, priced: list[Facts], books: Books) -> Iterator[Input]:
    """Yield the exchange rates of the currencies in use and, if anything is discounted, the curve and indicators."""
    day = shared.date
    currencies = {
        *(each.currency for each in priced),
        *(each.currency for each in books.instruments.values()),
        *(each.currency for each in books.operations),
        *(each.currency for each in books.opening.cash),
        *(each.currency for instrument in books.instruments.values() for each in instrument.further_dividends),
        *(each.counter_currency for each in books.operations),
    } - {ROUBLE, ""}
    if currencies or any(venue != HOME_VENUE for facts in priced for venue in facts.quotes):
        for rate in shared.rates.latest:
            if rate.currency in {*currencies, DOLLAR}:
                yield daily(market.FxRate, rate.date, day, currency=[rate.currency])
    if any(each.is_bond for each in priced) or any(each.rate is not None for each in books.operations):
        curves = [each.date for each in (shared.curve, *shared.past_curves) if each]
        yield daily(market.CurveDay, min(curves, default=day), day)
        for code, series in shared.indicators.items():
            yield daily(market.Indicator, min(series.days, default=day), day, code=[code])
