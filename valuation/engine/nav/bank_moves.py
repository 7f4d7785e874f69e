"""What stays with the old bank when a portfolio's main account moves to another."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from core.engine.decimals import exact
from valuation.engine.nav.books import Books
from valuation.engine.nav.cash import balances_of
from valuation.engine.nav.operation_spec import CounterLeg
from valuation.engine.nav.operation_types import types_where
from valuation.engine.nav.operations import Operation

(_TRANSFER,) = types_where(lambda spec: spec.counter_leg == CounterLeg.TRANSFER)


@dataclass(frozen=True, slots=True)
class BankMove:
    """A move of the main account from a bank, which may have failed before `date`, the first day elsewhere."""

    date: date
    bank: str
    has_failed: bool


@exact
def with_bank_moves(books: Books, moves: Iterable[BankMove]) -> Books:
    """Return the books after some moves of the main account, which are given oldest first.

    The balance moves with the account, unless the bank has failed: then it stays there, on an account of that bank's
    name. Interest that the old bank owes on the balance stays its debt.
    """
    for move in moves:
        operations = [_owed_by_old_bank(each, move) for each in books.operations]
        if move.has_failed and books.opening.date < move.date:
            operations += _left_behind(books, move)
        books = replace(books, operations=tuple(sorted(operations, key=lambda each: each.date)))
    return books


def _owed_by_old_bank(operation: Operation, move: BankMove) -> Operation:
    is_implied = operation.spec.owed_by_account_keeper and not (operation.account or operation.counterparty)
    return operation._replace(counterparty=move.bank) if is_implied and operation.date < move.date else operation


def _left_behind(books: Books, move: BankMove) -> list[Operation]:
    return [
        Operation(
            f"{move.bank} {move.date} {each.currency}",
            move.date,
            _TRANSFER,
            each.amount,
            each.currency,
            to_account=move.bank,
        )
        for each in balances_of(books, move.date - date.resolution)
        if not each.account and each.amount > 0
    ]
