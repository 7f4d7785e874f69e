"""Money at banks and brokers."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import assert_never

from core.engine.decimals import ZERO
from core.engine.notes import Note
from valuation.engine.fair_value.market_day import Day
from valuation.engine.nav.books import Books
from valuation.engine.nav.enums import Item
from valuation.engine.nav.failures import fallen_due
from valuation.engine.nav.loans import repayment_of
from valuation.engine.nav.opening import Balance
from valuation.engine.nav.operation_spec import (
    CounterLeg,
)
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.statement import StatementLine


def movements(operation: Operation, day: date, after: date = date.min) -> Iterator[tuple[str, str, Decimal]]:
    """Yield the account, currency and signed amount of an operation's payments after `after` through `day`."""
    spec, account, currency = operation.spec, operation.account, operation.currency
    if spec.is_paid_on_date and after < operation.date <= day:
        yield account, currency, spec.money * operation.amount
        if spec.counter_leg:
            yield _counter_leg(operation, spec.counter_leg)
    if spec.is_paid_later and operation.is_paid(day) and not operation.is_paid(after):
        yield (
            account,
            currency,
            -spec.money * repayment_of(operation) if spec.is_loan else spec.money * operation.amount,
        )


def _counter_leg(operation: Operation, leg: CounterLeg) -> tuple[str, str, Decimal]:
    match leg:
        case CounterLeg.TRANSFER:
            return operation.to_account, operation.currency, operation.amount
        case CounterLeg.EXCHANGE:
            account = operation.to_account or operation.account
            return account, operation.counter_currency, operation.counter_amount or ZERO
    assert_never(leg)


def balances_of(books: Books, day: date) -> tuple[Balance, ...]:
    """Return the balance of each account and currency at the end of a day, leaving out zeros."""
    balances = defaultdict(Decimal, {(each.account, each.currency): each.amount for each in books.opening.cash})
    for operation in books.operations:
        for account, currency, amount in movements(operation, day, books.opening.date):
            balances[account, currency] += amount
    return tuple(Balance(*key, amount) for key, amount in sorted(balances.items()) if amount)


def cash_key(account: str, currency: str) -> str:
    return f"cash:{account}:{currency}"


def cash_lines(books: Books, day: Day) -> Iterator[StatementLine | Note]:
    """Yield a line for each balance, and a problem for each overdraft. Cash at a failed bank is a claim on it."""
    for account, currency, balance in balances_of(books, day.date):
        keeper = books.party(books.keeper(account))
        if balance < 0:
            code = "account_overdrawn" if account else "overdrawn"
            yield Note.of(code, party=account, currency=currency, amount=-balance)
        if balance < 0 or not keeper.liquidated:
            item = Item.BANK_CASH if keeper.is_bank or not account else Item.BROKER_CASH
            line = StatementLine(cash_key(account, currency), item, currency, balance, party=account)
            failed = books.failure(books.keeper(account)) or keeper.licence_revoked
            if failed and balance > 0 and keeper.is_bank:
                line = fallen_due(replace(line, item=Item.FROZEN_CASH, party=books.keeper(account)), failed, books, day)
            yield line
