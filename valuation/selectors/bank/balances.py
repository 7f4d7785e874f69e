"""What the banks' statements give as an account's balance on a day, and the NAVs whose cash differs from it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from core.engine.decimals import total
from valuation.engine.nav.cash import balances_of
from valuation.engine.nav.evidence import NavEvidence
from valuation.models import BankAccount, BankPayment, BankStatement, Nav
from valuation.selectors.ledgers.banks import BankMoves


class CashGap(NamedTuple):
    """An account for which a NAV counts other cash than the bank has."""

    nav: Nav
    account: BankAccount
    counted: Decimal
    at_bank: Decimal


def balance_on(statement: BankStatement, day: date) -> Decimal:
    """Return the balance that a statement gives for the end of a day, or its last if the day is after it."""
    return _balance(statement, day, statement.account.payments.filter(date__gt=day, date__lte=statement.last_day))


def under_other_numbers(own: BankAccount, day: date) -> Decimal:
    """Return what the banks give on a day for the other numbers that are tied to the same account in the books.

    A number with no statement since the main account moved is with the bank that it has left.
    """
    same = BankAccount.objects.filter(portfolio=own.portfolio_id, account=own.account_id, currency=own.currency)
    begun = BankStatement.objects.filter(account__in=same.exclude(pk=own.pk), first_day__lte=day)
    latest = list(begun.order_by("account_id", "-last_day", "-id").distinct("account_id"))
    moves = BankMoves().through(own.portfolio_id, day) if latest and not own.account_id else []
    return total(balance_on(each, day) for each in latest if not moves or each.last_day >= moves[-1].date)


def cash_counted(evidence: NavEvidence, account: BankAccount, day: date) -> Decimal:
    wanted = account.account_code, account.currency
    return total(each.amount for each in balances_of(evidence.books, day) if (each.account, each.currency) == wanted)


def cash_gaps(navs: QuerySet[Nav]) -> Iterator[CashGap]:
    """Yield each account of these NAVs for which a statement has another balance at the end of their day."""
    covered = list(navs.filter(Exists(_covering(OuterRef("portfolio"), OuterRef("date")))))
    if not covered:
        return
    portfolios, days = {nav.portfolio_id for nav in covered}, [nav.date for nav in covered]
    near = BankStatement.objects.filter(account__portfolio__in=portfolios, first_day__lte=max(days))
    statements = list(near.filter(last_day__gte=min(days)).select_related("account__account").order_by("pk"))
    since = BankPayment.objects.filter(account__portfolio__in=portfolios, date__gt=min(days))
    payments = list(since.filter(date__lte=max(each.last_day for each in statements)))
    numbers = Counter(map(_in_the_books, BankAccount.objects.filter(portfolio__in=portfolios)))
    for nav in covered:
        own = (each for each in statements if each.account.portfolio_id == nav.portfolio_id)
        latest = {_in_the_books(each.account): each for each in own if each.first_day <= nav.date <= each.last_day}
        for key, statement in latest.items():
            account, at_bank = statement.account, _balance(statement, nav.date, payments)
            if numbers[key] > 1:
                at_bank = total([at_bank, under_other_numbers(account, nav.date)])
            if (counted := cash_counted(nav.evidence, account, nav.date)) != at_bank:
                yield CashGap(nav, account, counted, at_bank)


def _balance(statement: BankStatement, day: date, payments: Iterable[BankPayment]) -> Decimal:
    """Return the statement's closing balance less its payments after a day, which must be among those given."""
    own = (each for each in payments if each.account_id == statement.account_id and each.statement_id <= statement.pk)
    return total(
        [statement.closing, *(each.amount.copy_negate() for each in own if day < each.date <= statement.last_day)]
    )


def _in_the_books(account: BankAccount) -> tuple[int, int | None, str]:
    return account.portfolio_id, account.account_id, account.currency


def _covering(portfolio: OuterRef, day: OuterRef) -> QuerySet[BankStatement]:
    return BankStatement.objects.filter(account__portfolio=portfolio, first_day__lte=day, last_day__gte=day)
