"""A bank statement set against the books as they stand now. Nothing here is stored, so nothing goes stale."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from django.db.models import Max

from core.engine.decimals import total
from core.validation.errors import Refused
from valuation.engine.bank.enums import Action
from valuation.engine.bank.matching import suggest
from valuation.engine.bank.movements import Movement
from valuation.engine.bank.options import Option, Suggestion
from valuation.engine.nav.evidence import NavEvidence
from valuation.models import BankPayment, BankStatement
from valuation.selectors.bank.balances import balance_on, cash_counted, under_other_numbers
from valuation.selectors.bank.books import account_books
from valuation.selectors.bank.postings import PostedPayments, payment_of
from valuation.selectors.fair_value.pricing_cache import pricing_on
from valuation.selectors.ledgers.balances import opening_dates
from valuation.selectors.nav.calculation import strike_all
from valuation.selectors.nav.operation_locks import approved_navs


class Row(NamedTuple):
    """A payment, with its options while it is open, or else the movement that it is in the books."""

    payment: BankPayment
    suggestion: Suggestion | None
    movement: Movement | None

    @property
    def has_lapsed(self) -> bool:
        """Whether it was posted, and the books have since lost or changed that movement."""
        return self.suggestion is not None and hasattr(self.payment, "posting")


class Review:
    """One statement's payments, its place among the account's other statements, and its balance against the books."""

    def __init__(self, statement: BankStatement) -> None:
        self.statement, self.account = statement, statement.account
        self._posted = PostedPayments.around([statement])

    @cached_property
    def rows(self) -> list[Row]:
        suggestions = {}
        if waiting := {each.pk: payment_of(each) for each in self._posted.open_in(self.statement)}:
            books = account_books(self.account, self._posted.free(self.account.portfolio_id), self._struck)
            suggestions = suggest(waiting, books)
        rows = []
        for each in self._posted.of(self.statement):
            row = Row(each, suggestions.get(each.pk), self._posted.held.get(each.pk))
            if row.suggestion and row.has_lapsed:  # someone changed the books on purpose, so nothing is proposed
                row = row._replace(suggestion=replace(row.suggestion, proposed=None))
            rows.append(row)
        return rows

    @property
    def open_rows(self) -> list[Row]:
        return [row for row in self.rows if row.suggestion]

    @cached_property
    def approved_through(self) -> date | None:
        """The date of the portfolio's last approved NAV."""
        last: date | None = approved_navs().filter(portfolio=self.account.portfolio_id).aggregate(at=Max("date"))["at"]
        return last

    def changes_approved_days(self, payment: BankPayment, option: Option) -> bool:
        """Say whether an option changes the books on a day whose NAV is approved."""
        recorded = option.movement.date if option.movement else None
        first = min(payment.date, recorded or payment.date)
        return option.action not in (Action.LINK, Action.SKIP) and first <= (self.approved_through or date.min)

    @cached_property
    def gap_after(self) -> BankStatement | None:
        """The statement before this one, if it ends with another balance than this one starts with."""
        first, others = self.statement.first_day, self.account.statements.exclude(pk=self.statement.pk)
        before = others.filter(first_day__lt=first).first()
        return before if before and balance_on(before, first - date.resolution) != self.statement.opening else None

    @cached_property
    def book_balance(self) -> Decimal | None:
        """The account's cash in the books at the end of the last day, or None if they cannot be read for it."""
        portfolio = self.account.portfolio_id
        if self.statement.last_day < opening_dates([portfolio]).get(portfolio, date.min) or self._struck is None:
            return None
        return cash_counted(self._struck, self.account, self.statement.last_day)

    @cached_property
    def elsewhere(self) -> Decimal:
        """What the banks give, that day, for the other numbers that are tied to the same account in the books."""
        return under_other_numbers(self.account, self.statement.last_day)

    @property
    def difference(self) -> Decimal | None:
        """How much more the bank has than the books."""
        return None if self.book_balance is None else self.statement.closing + self.elsewhere - self.book_balance

    @property
    def unposted(self) -> Decimal:
        return total(row.payment.amount for row in self.open_rows)

    @cached_property
    def not_at_bank(self) -> list[Movement]:
        """The books' movements on this account in these days that no payment stands for or matches."""
        offered = {each.movement for row in self.rows if row.suggestion for each in row.suggestion.options}
        return [
            each
            for each in self._posted.free(self.account.portfolio_id)
            if (each.account, each.currency) == (self.account.account_code, self.account.currency)
            and each.amount
            and each.date
            and self.statement.first_day <= each.date <= self.statement.last_day
            and each not in offered
        ]

    @cached_property
    def _struck(self) -> NavEvidence | None:
        with suppress(Refused):  # no valuation rules are in force that day
            return strike_all([self.account.portfolio], pricing_on(self.statement.last_day))[self.account.portfolio_id]
        return None
