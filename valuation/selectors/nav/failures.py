"""What the loans to failed parties rest on: a repo's collateral, and a deposit's last fair value."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from core.engine.decimals import exact
from market.engine.calendar import Calendar
from market.models import Security
from market.selectors.inputs import splits_through
from valuation.engine.fair_value.market_day import Day
from valuation.engine.nav.books import Books, FrozenValue, Instrument
from valuation.engine.nav.enums import Item, Measure
from valuation.engine.nav.loans import fair_value_of
from valuation.engine.nav.operations import Operation
from valuation.selectors.fair_value.market import market_on
from valuation.selectors.nav.books import parties_of
from valuation.selectors.rules import version_on


def collateral_of(books: Mapping[int, Books], day: date) -> dict[str, Security]:
    """Return, by code, the securities that some portfolios received in repos with parties that have failed."""
    codes = {code for each in books.values() for code in _pledged(each, day)}
    return Security.objects.select_related("issuer").in_bulk(codes, field_name="code")


def with_failed_loans(books: Books, collateral: Mapping[str, Security], day: date, calendar: Calendar) -> Books:
    """Return books that have their parties, with the terms of their collateral and their deposits' last fair values."""
    pledged = [collateral[code] for code in sorted(_pledged(books, day))]
    splits = splits_through(day, [each.pk for each in pledged]) if pledged else {}
    return replace(
        books,
        collateral=tuple(
            Instrument(each.code, currency=each.currency, splits=tuple(splits[each.pk])) for each in pledged
        ),
        frozen_deposits=tuple(
            _last_fair_value(loan, failed, calendar)
            for loan, failed in _lent_to_failed(books, day, Item.DEPOSIT)
            if loan.measure == Measure.FAIR_VALUE and loan.date <= failed
        ),
    )


def _pledged(books: Books, day: date) -> set[str]:
    return {loan.security for loan, _failed in _lent_to_failed(books, day, Item.REPO_LENT) if loan.security}


def _lent_to_failed(books: Books, day: date, item: Item) -> Iterator[tuple[Operation, date]]:
    for each in books.operations:
        is_out = each.spec.opens == item and each.date <= day and not each.is_paid(day)
        if is_out and (failed := books.failure(each.counterparty)):
            yield each, failed


@exact
def _last_fair_value(deposit: Operation, failed: date, calendar: Calendar) -> FrozenValue:
    rules = version_on(failed).rules()
    then = Books("", (), parties=parties_of([deposit.counterparty], failed, {}))
    return fair_value_of(deposit, then, Day(market_on(failed, rules, calendar), rules))
