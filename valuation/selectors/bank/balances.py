"""What the banks' statements give as an account's balance on a day, and the NAVs whose cash differs from it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from core.engine.decimals import total
from valuation.engine.nav.cash import balances_of
from valuation.engine.nav.evidence import NavEvidence
from valuation.models import BankAccount, BankStatement, Nav
from valuation.selectors.ledgers.banks import BankMoves


class CashGap(NamedTuple):
    """An account for which a NAV counts other cash than the bank has."""

    nav: Nav
    account: BankAccount
    counted: Decimal
    at_bank: Decimal


def balance_on(statement: BankStatement, day: date) -> Decimal:
    """Return the balance that a statement gives for the end of a day, or its last if the day is after it."""
    later = statement.account.payments.filter(date__gt=day, date__lte=statement.last_day, statement__lte=statement.pk)
    return statement.closing - total(later.values_list("amount", flat=True))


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
    for nav in navs.filter(Exists(_covering(OuterRef("portfolio"), OuterRef("date")))):
        statements = _covering(nav.portfolio_id, nav.date).select_related("account__account").order_by("pk")
        for statement in {(each.account.account_id, each.account.currency): each for each in statements}.values():
            account = statement.account
            at_bank = total([balance_on(statement, nav.date), under_other_numbers(account, nav.date)])
            if (counted := cash_counted(nav.evidence, account, nav.date)) != at_bank:
                yield CashGap(nav, account, counted, at_bank)


def _covering(portfolio: int | OuterRef, day: date | OuterRef) -> QuerySet[BankStatement]:
    return BankStatement.objects.filter(account__portfolio=portfolio, first_day__lte=day, last_day__gte=day)
