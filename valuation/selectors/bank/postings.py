"""Which payments the books still hold, as they stand now."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

from core.engine.decimals import total
from valuation.engine.bank.enums import Action
from valuation.engine.bank.movements import Movement
from valuation.engine.bank.statements import Payment
from valuation.models import BankPayment, BankStatement
from valuation.selectors.bank.books import MARGIN, movements_around


def payment_of(stored: BankPayment) -> Payment:
    return Payment(**{each.name: getattr(stored, each.name) for each in fields(Payment)})


@dataclass(frozen=True)
class PostedPayments:
    """The payments around some statements' days, set against the books in a fixed number of queries.

    `held` has, by payment id, the movement that a posting still stands for, or None where nothing was to be posted.
    `movements` are by portfolio id.
    """

    payments: Sequence[BankPayment]
    held: dict[int, Movement | None]
    movements: dict[int, list[Movement]]

    @classmethod
    def around(cls, statements: Sequence[BankStatement]) -> Self:
        if not statements:
            return cls([], {}, {})
        portfolios = {each.account.portfolio_id for each in statements}
        first, last = min(each.first_day for each in statements), max(each.last_day for each in statements)
        # A movement near these days may have been taken by a payment as far again.
        near = BankPayment.objects.filter(date__range=(first - 2 * MARGIN, last + 2 * MARGIN))
        payments = list(near.filter(account__portfolio__in=portfolios).select_related("posting", "account__account"))
        movements = movements_around(portfolios, first, last)
        return cls(payments, _held(payments, movements), movements)

    def of(self, statement: BankStatement) -> list[BankPayment]:
        """Return a statement's payments, including those that an earlier one brought."""
        return [
            each
            for each in self.payments
            if each.account_id == statement.account_id
            and each.statement_id <= statement.pk
            and statement.first_day <= each.date <= statement.last_day
        ]

    def open_in(self, statement: BankStatement) -> list[BankPayment]:
        return [each for each in self.of(statement) if each.pk not in self.held]

    def free(self, portfolio: int) -> list[Movement]:
        """Return the portfolio's movements that no payment has taken."""
        own = (self.held.get(each.pk) for each in self.payments if each.account.portfolio_id == portfolio)
        taken = {movement.key for movement in own if movement}
        return [each for each in self.movements[portfolio] if each.key not in taken]


def _held(payments: Sequence[BankPayment], movements: dict[int, list[Movement]]) -> dict[int, Movement | None]:
    by_key = {(pk, each.operation.id, each.leg.value): each for pk, own in movements.items() for each in own}
    held: dict[int, Movement | None] = {}
    parts = defaultdict(list)
    for payment in (each for each in payments if hasattr(each, "posting")):
        account, posting = payment.account, payment.posting
        movement = by_key.get((account.portfolio_id, posting.reference, posting.leg))
        is_here = movement and (movement.account, movement.currency) == (account.account_code, account.currency)
        if posting.action == Action.SKIP:
            held[payment.pk] = None
        elif movement and is_here and movement.is_on(payment.date):
            parts[account.portfolio_id, movement].append(payment)
    for (_portfolio, movement), same in parts.items():
        if total(each.amount for each in same) == movement.amount:
            held |= {each.pk: movement for each in same}
    return held
