"""Claims and debts between the day that they arise and the day that they are paid, whichever comes first."""

from dataclasses import replace
from decimal import Decimal

from core.engine.dates import add_months
from core.engine.decimals import rounded
from core.engine.notes import Note
from market.engine.bonds import KOPECKS
from valuation.engine.fair_value.discounting import growth
from valuation.engine.fair_value.market_day import Day
from valuation.engine.nav.books import Books
from valuation.engine.nav.enums import Item
from valuation.engine.nav.failures import fallen_due, why_due
from valuation.engine.nav.operation_spec import (
    Direction,
)
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.statement import StatementLine


def other_party(operation: Operation, books: Books) -> str:
    """Return who owes or is owed. Interest on a balance is owed by the account's keeper, unless another is named."""
    return operation.counterparty or (books.keeper(operation.account) if operation.spec.owed_by_account_keeper else "")


def unsettled_line(operation: Operation, books: Books, day: Day) -> StatementLine | None:
    """Return an operation's claim, debt, prepayment or advance on a day, or None if it has none."""
    has_arisen = operation.date <= day.date
    if has_arisen == operation.is_paid(day.date):
        return None
    paid_ahead = Item.PREPAYMENT if operation.spec.money == Direction.OUT else Item.ADVANCE
    line = StatementLine(
        f"operation:{operation.id}",
        operation.spec.open_item if has_arisen else paid_ahead,
        operation.currency,
        operation.amount,
        security=operation.security,
        party=other_party(operation, books),
        operation=operation.id,
        estate=operation.estate,
        due=operation.due if has_arisen else None,
    )
    if not line.is_liability:
        if books.party(line.party).liquidated:
            return None
        failed = books.failure(line.party)
        return fallen_due(replace(line, notes=(why_due(line.party, failed),)), failed, books, day) if failed else line
    if line.due is None or line.due <= add_months(day.date, day.rules.discount_after_months):
        return line
    if operation.rate is None:
        return replace(line, amount=None, stop=Note.of("no_discount_rate", operation=operation.id, date=line.due))
    days = (line.due - day.date).days
    note = Note.of("discounted", amount=operation.amount, rate=operation.rate, days=Decimal(days))
    return replace(line, amount=rounded(operation.amount / growth(operation.rate, days), KOPECKS), notes=(note,))
