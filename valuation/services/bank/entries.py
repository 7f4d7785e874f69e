"""What posting a payment writes in the books."""

from collections.abc import Sequence
from copy import copy
from itertools import chain, count
from typing import Any

from core.engine.decimals import total
from core.models import User
from market.models import Entity, Security
from valuation.engine.bank.enums import Action, Leg
from valuation.engine.bank.movements import DEPOSIT_INTEREST, INCOME, TRANSFER, Movement
from valuation.engine.bank.options import Option
from valuation.models import BankPayment, Operation
from valuation.selectors.bank.books import records_of
from valuation.selectors.nav.balance_locks import BalanceLocks
from valuation.selectors.nav.operation_locks import OperationLocks
from valuation.services.nav import balances, operations


def write_books(option: Option, payments: Sequence[BankPayment], actor: User, reason: str) -> Operation | None:
    """Enter or amend what an option stands for, and return it if it is an operation.

    What an approved NAV has used is reversed and replaced.
    """
    if option.movement:
        return _amend(option.action, option.movement, payments, actor, reason)
    return operations.enter(_new_operation(option, payments[0]), actor, reason) if option.type else None


def _amend(
    action: Action, movement: Movement, payments: Sequence[BankPayment], actor: User, reason: str
) -> Operation | None:
    account = payments[0].account
    (stored,) = records_of(account.portfolio_id, [movement.operation.id]).values()
    if action == Action.LINK:
        return stored if isinstance(stored, Operation) else None
    changes: dict[str, Any] = {"paid" if movement.leg == Leg.PAID else "date": payments[0].date}
    if movement.account != account.account_code:
        changes["account"] = account.account
    if action == Action.REPAY:
        changes["returned"] = abs(total(each.amount for each in payments))
    changed: Any = copy(stored)
    for name, value in changes.items():
        setattr(changed, name, value)
    if isinstance(stored, Operation):
        is_locked = OperationLocks([stored]).against_changing(stored, changed)
        return (operations.replace if is_locked else operations.amend)(stored, actor, changes, reason)
    is_locked = BalanceLocks().against_changing(stored, changed)
    (balances.replace if is_locked else balances.amend)(stored, actor, changes, reason)
    return None


def _new_operation(option: Option, payment: BankPayment) -> Operation:
    account = payment.account
    operation = Operation(
        portfolio=account.portfolio,
        reference=_free_reference(payment),
        type=str(option.type),
        date=payment.date,
        amount=abs(payment.amount),
        currency=account.currency,
        account=account.account,
        note=" · ".join(filter(None, (payment.party_name, payment.purpose))),
    )
    if operation.spec.is_on_credit:
        operation.paid = payment.date
    if option.type == INCOME:
        operation.security = Security.objects.get(code=option.subject)
    elif option.type == DEPOSIT_INTEREST:
        operation.deposit = option.subject
    elif option.type == TRANSFER:
        ends = account.account, Entity.objects.filter(code=option.subject).first()
        operation.account, operation.to_account = ends[::-1] if payment.amount > 0 else ends
    elif option.subject:
        operation.counterparty = Entity.objects.get(code=option.subject)
    elif payment.party_inn:
        operation.counterparty = Entity.objects.filter(inn=payment.party_inn).first()
    return operation


def _free_reference(payment: BankPayment) -> str:
    """Return a reference made of the payment's date and number, which the portfolio has never used."""
    stem = "-".join(filter(None, ("BANK", f"{payment.date:%Y%m%d}", "".join(filter(str.isalnum, payment.number))[:30])))
    versions = Operation.history.filter(portfolio=payment.account.portfolio_id, reference__startswith=stem)
    used = set(versions.values_list("reference", flat=True))
    return next(name for name in chain([stem], (f"{stem}-{n}" for n in count(2))) if name not in used)
