"""Why net asset value moved between two dates.

It is double entry. An operation moves value between accounts, or between an account and a reason, such as expenses.
What an account gained beyond that is its own result, whose reason follows from what the account is. Every sum is in
whole kopecks and is entered twice, so the reasons add up to the change with nothing left over.
"""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from typing import assert_never

from core.engine.decimals import ZERO, exact, rounded
from market.engine.bonds import KOPECKS
from market.engine.enums import ROUBLE
from valuation.engine.nav.books import Books
from valuation.engine.nav.cash import cash_key, movements
from valuation.engine.nav.conversion_movement import enter_conversions
from valuation.engine.nav.enums import HOLDINGS, LIABILITIES, Item, Measure, MovementReason
from valuation.engine.nav.evidence import NavEvidence
from valuation.engine.nav.loans import interest_on
from valuation.engine.nav.operation_spec import (
    OperationSubject,
    Settles,
)
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.period import Account, Period, sign
from valuation.engine.nav.security_movement import Results, security_results, write_offs
from valuation.engine.nav.statement import StatementLine
from valuation.engine.nav.unsettled import other_party


class _AccountType(Enum):
    CASH = auto()
    UNSETTLED = auto()
    SECURITY = auto()
    LOAN = auto()
    PROPERTY = auto()


_Key = tuple[_AccountType, str]


@dataclass(frozen=True, slots=True)
class MovementPart:
    """What one operation or one line added to NAV for one reason, in roubles."""

    reason: MovementReason
    amount: Decimal
    source: StatementLine | Operation


@dataclass(frozen=True, slots=True)
class Movement:
    """The change in NAV between two dates, as parts that add up to it."""

    parts: tuple[MovementPart, ...]

    def total(self, *reasons: MovementReason) -> Decimal:
        """Return the sum of the parts with the reasons given, or else of all."""
        amounts = (part.amount for part in self.parts if not reasons or part.reason in reasons)
        return rounded(sum(amounts, ZERO), KOPECKS)


@exact
def movement(before: NavEvidence, after: NavEvidence, operations: Iterable[Operation]) -> Movement:
    """Explain the change in NAV between two complete statements.

    `operations` has all that were made, paid or outstanding between them. Raises CannotCalculate if a currency that was
    held or moved has no closing rate.
    """
    ledger = _Ledger(Period(before, after), operations)
    return Movement(tuple(part for part in ledger.parts() if part.amount))


class _Ledger:
    def __init__(self, period: Period, operations: Iterable[Operation]) -> None:
        self.period = period
        self.operations = {each.id: each for each in operations}
        self.as_known_before = {each.id: each for each in period.before.books.operations}
        self.accounts: defaultdict[_Key, Account] = defaultdict(Account)
        # In each account's own currency, for those whose balance nothing but an operation should change.
        self.moved: defaultdict[_Key, Decimal] = defaultdict(Decimal)
        self.holders: dict[_Key, tuple[str, str]] = {}

    def parts(self) -> Iterator[MovementPart]:
        period = self.period
        for line in period.before.result.lines:
            self.accounts[_key(line)].opening.append(line)
            yield MovementPart(MovementReason.CURRENCY, period.worth([line]) - sign(line) * (line.value or ZERO), line)
        for line in period.after.result.lines:
            self.accounts[_key(line)].closing.append(line)
        for operation in self.operations.values():
            yield from self._enter(operation)
        enter_conversions(lambda code: self.accounts[_AccountType.SECURITY, code], period)
        for key, account in self.accounts.items():
            if account == Account():  # a conversion looked at it, and found nothing held
                continue
            results: defaultdict[MovementReason, Decimal] = defaultdict(Decimal)
            for reason, amount in self._results(key, account):
                results[reason] += amount
            if key[0] == _AccountType.SECURITY:
                claims = write_offs(key[1], account, period)
                yield from (MovementPart(MovementReason.IMPAIRMENT, amount, claim) for claim, amount in claims)
            lines = sorted(account.closing + account.opening, key=lambda line: line.item not in HOLDINGS)
            source = lines[0] if lines else account.entries[0][0]
            yield from (MovementPart(reason, amount, source) for reason, amount in results.items())

    def _enter(self, operation: Operation) -> Iterator[MovementPart]:
        period, spec, received = self.period, operation.spec, ZERO
        legs: defaultdict[tuple[_Key, str, str], Decimal] = defaultdict(Decimal)
        for direction, day in ((1, period.end), (-1, period.start)):
            for key, party, currency, amount in _balances(operation, period.after.books, day):
                legs[key, party, currency] += direction * amount
        for (key, party, currency), amount in legs.items():
            if amount:
                self.accounts[key].entries.append((operation, roubles := period.roubles(amount, currency)))
                self.moved[key] += amount
                self.holders[key] = party, currency
                received += roubles
        if spec.reason and not spec.subject:
            yield MovementPart(spec.reason, received, operation)
        elif spec.subject and (operation.date in period or (spec.is_loan and operation.paid in period)):
            put_in = -received
            if spec.reason:  # securities came or went without payment
                put_in = spec.securities * period.roubles(operation.amount, operation.currency)
                yield MovementPart(spec.reason, put_in, operation)
            elif spec.settles == Settles.ISSUER_CLAIMS and operation.counter_amount:
                owed_in = operation.counter_currency or period.instrument(operation.security).currency
                put_in = -period.roubles(operation.counter_amount, owed_in)
                yield MovementPart(MovementReason.CURRENCY, received + put_in, operation)
            self.accounts[_subject_key(operation, spec.subject)].entries.append((operation, put_in))

    def _results(self, key: _Key, account: Account) -> Results:
        kind, name = key
        if kind == _AccountType.SECURITY:
            yield from security_results(name, account, self.period)
        elif kind == _AccountType.LOAN:
            yield from self._loan_results(name, account)
        elif kind == _AccountType.PROPERTY:
            dealt = sum(each.spec.estate for each, _amount in account.entries)
            is_recorded = len(account.closing) - len(account.opening) == dealt
            yield MovementReason.PRICES if is_recorded else MovementReason.CORRECTIONS, account.result(self.period)
        else:
            yield from self._money_results(key, account)

    def _loan_results(self, reference: str, account: Account) -> Results:
        period, result = self.period, account.result(self.period)
        loan, known = self.operations.get(reference), self.as_known_before.get(reference)
        if loan is None or (loan.date <= period.start and _terms(known) != _terms(loan)):
            yield MovementReason.CORRECTIONS, result
        elif loan.spec.opens in LIABILITIES:
            yield MovementReason.EXPENSES, result
        elif result < 0 and period.party(loan.counterparty).liquidated:
            yield MovementReason.IMPAIRMENT, result
        else:
            written_off = account.newly_written_off(period)
            interest = _interest(loan, period) if loan.measure == Measure.FAIR_VALUE else result + written_off
            yield MovementReason.IMPAIRMENT, -written_off
            yield MovementReason.INCOME, interest
            yield MovementReason.PRICES, result + written_off - interest

    def _money_results(self, key: _Key, account: Account) -> Results:
        """Yield what an account of cash, or a claim or debt for money, added to NAV, by reason.

        Money gains nothing by itself, but for the kopeck by which a converted sum may differ from its parts.
        """
        period, lines = self.period, account.closing + account.opening
        party, currency = (lines[0].party, lines[0].currency) if lines else self.holders[key]
        if key[0] == _AccountType.CASH:
            party = period.after.books.keeper(party)
        unmoved = period.roubles(_owed(account.closing) - _owed(account.opening) - self.moved[key], currency)
        written_off = account.newly_written_off(period)
        if period.party(party).liquidated:
            reason = MovementReason.IMPAIRMENT
        elif any(note.code == "discounted" for line in lines for note in line.notes):
            reason = MovementReason.EXPENSES
        else:
            reason = MovementReason.CORRECTIONS
        yield MovementReason.IMPAIRMENT, -written_off
        yield reason, unmoved
        yield reason if currency == ROUBLE else MovementReason.CURRENCY, account.result(period) + written_off - unmoved


def _balances(operation: Operation, books: Books, day: datetime.date) -> Iterator[tuple[_Key, str, str, Decimal]]:
    """Yield the money, and the claim or debt for money, that an operation has brought through a day."""
    for account, currency, amount in movements(operation, day):
        yield (_AccountType.CASH, cash_key(account, currency)), account, currency, amount
    if operation.spec.is_on_credit:
        unpaid = operation.spec.money * ((operation.date <= day) - operation.is_paid(day)) * operation.amount
        yield (_AccountType.UNSETTLED, operation.id), other_party(operation, books), operation.currency, unpaid


def _key(line: StatementLine) -> _Key:
    if line.item in (Item.BANK_CASH, Item.BROKER_CASH, Item.FROZEN_CASH):
        return _AccountType.CASH, line.key
    if line.item == Item.PROPERTY:
        return _AccountType.PROPERTY, line.estate
    if not line.operation:
        return _AccountType.SECURITY, line.security
    is_scheduled_interest = line.key != f"operation:{line.operation}"
    return _AccountType.LOAN if line.measure or is_scheduled_interest else _AccountType.UNSETTLED, line.operation


def _subject_key(operation: Operation, subject: OperationSubject) -> _Key:
    match subject:
        case OperationSubject.SECURITY:
            return _AccountType.SECURITY, operation.security
        case OperationSubject.PROPERTY:
            return _AccountType.PROPERTY, operation.estate
        case OperationSubject.OWN_LOAN:
            return _AccountType.LOAN, operation.id
        case OperationSubject.NAMED_DEPOSIT:
            return _AccountType.LOAN, operation.deposit
    assert_never(subject)


def _owed(lines: Iterable[StatementLine]) -> Decimal:
    return sum((sign(line) * (line.owed or line.amount or ZERO) for line in lines), ZERO)


def _terms(loan: Operation | None) -> object:
    return loan and (loan.date, loan.amount, loan.currency, loan.rate, loan.due)


def _interest(loan: Operation, period: Period) -> Decimal:
    failed = period.after.books.failure(loan.counterparty)
    first, last = max(loan.date, period.start), min(filter(None, (loan.due, loan.paid, failed, period.end)))
    return interest_on(loan, first, max(first, last))
