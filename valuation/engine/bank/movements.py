"""The movements of money that the books record or await, which a bank's payments are set against."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from core.engine.decimals import rounded, total
from market.engine.bonds import KOPECKS
from valuation.engine.bank.enums import Leg
from valuation.engine.nav import cash
from valuation.engine.nav.enums import Item
from valuation.engine.nav.operation_spec import CounterLeg, Settles
from valuation.engine.nav.operation_types import OperationType, types_where
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.statement import StatementLine

# How many days a payment may lie from the day that the books give it, and still be taken for the same.
NEAR_DAYS = 5

(INCOME,) = types_where(lambda spec: spec.settles == Settles.ISSUER_CLAIMS)
(DEPOSIT_INTEREST,) = types_where(lambda spec: spec.settles == Settles.DEPOSIT_INTEREST)
(TRANSFER,) = types_where(lambda spec: spec.counter_leg == CounterLeg.TRANSFER)
_FROM_ISSUERS = (Item.COUPON, Item.PRINCIPAL, Item.REDEMPTION, Item.DIVIDEND)


@dataclass(frozen=True, slots=True)
class Movement:
    """One leg of an operation: a signed amount on an account. With no `date` it is still awaited."""

    operation: Operation
    leg: Leg
    account: str
    currency: str
    amount: Decimal
    date: datetime.date | None

    @property
    def key(self) -> tuple[str, Leg]:
        return self.operation.id, self.leg

    def is_near(self, day: datetime.date) -> bool:
        return self.date is not None and abs((self.date - day).days) <= NEAR_DAYS

    def is_on(self, day: datetime.date) -> bool:
        """Say whether it is recorded for a day. A transfer has one date, and may reach the other bank later."""
        return self.date == day or (self.operation.type == TRANSFER and self.is_near(day))


@dataclass(frozen=True, slots=True)
class IncomeDue:
    """What an issuer, or a deposit's bank, owes for one day. `subject` is the security or the deposit."""

    type: OperationType
    subject: str
    currency: str
    amount: Decimal
    due: datetime.date


def movements_of(operation: Operation) -> Iterator[Movement]:
    """Yield an operation's movements of money, made or awaited."""
    spec, end = operation.spec, datetime.date.max
    legs = [Leg.ON_DATE] * spec.is_paid_on_date + [Leg.COUNTER] * bool(spec.counter_leg)
    legs += [Leg.PAID] * spec.is_paid_later
    moved = cash.movements(operation._replace(paid=operation.paid or end), end)
    for leg, (account, currency, amount) in zip(legs, moved, strict=True):
        day = operation.paid if leg == Leg.PAID else operation.date
        yield Movement(operation, leg, account, currency, rounded(amount, KOPECKS), day)


def income_due(lines: Iterable[StatementLine]) -> list[IncomeDue]:
    """Return the income that a NAV's lines await: each claim, and the sum of those that fall due together."""
    by_day = defaultdict(list)
    for line in lines:
        if not (line.due and (amount := line.owed or line.amount)):
            continue
        if line.item in _FROM_ISSUERS:
            kind, subject = INCOME, line.security
        elif line.item == Item.INTEREST and line.operation and line.key.endswith(f":{line.due}"):
            kind, subject = DEPOSIT_INTEREST, line.operation
        else:
            continue
        claim = IncomeDue(kind, subject, line.currency, rounded(amount, KOPECKS), line.due)
        by_day[kind, subject, line.currency, line.due].append(claim)
    sums = [replace(same[0], amount=total(each.amount for each in same)) for same in by_day.values() if len(same) > 1]
    return [*(claim for same in by_day.values() for claim in same), *sums]
