"""What a portfolio's books bring forward from all that happened through a date."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from core.engine import documents
from core.engine.dates import Dated
from core.engine.decimals import ZERO
from core.engine.notes import CannotCalculate, Note
from valuation.engine.nav.dividends import Dividend
from valuation.engine.nav.enums import Item, Measure
from valuation.engine.rules import Rules


class Claim(NamedTuple):
    """A payment owed to the fund on a quantity of a security, or on a deposit.

    With a `stop`, the sum for one unit is not known, and nothing can settle it.
    """

    item: Item
    due: datetime.date
    quantity: Decimal
    per_unit: Decimal
    stop: Note | None = None
    received: Decimal = ZERO
    settled: datetime.date | None = None

    @property
    def unpaid(self) -> Decimal:
        return self.quantity * self.per_unit - self.received

    def grace(self, rules: Rules) -> int:
        return rules.overdue_income_days if self.item == Item.DIVIDEND else rules.overdue_days


@dataclass(frozen=True, slots=True)
class DividendClaim:
    """A claim for a dividend, with the terms that tell it from the others of its share."""

    security: str
    dividend: Dividend
    claim: Claim

    def with_claim(self, claim: Claim) -> "DividendClaim":
        return replace(self, claim=claim)


@dataclass(frozen=True, slots=True)
class Entitlement:
    """The quantity of a bond that was held on the record date of a payment still to fall `due`."""

    security: str
    due: datetime.date
    quantity: Decimal


class Lot(NamedTuple):
    """One purchase of a security that is carried at cost or amortised cost.

    `quantity` is what is left of the `bought` units that cost `cost`, which is None if paid in another currency.
    """

    date: datetime.date
    quantity: Decimal
    bought: Decimal
    cost: Decimal | None

    @property
    def unit_cost(self) -> Decimal:
        if self.cost is None:
            raise CannotCalculate("cost_in_other_currency", date=self.date)
        return self.cost / self.bought


class MeasuredUnits(NamedTuple):
    """The units of a security that are measured in one way. At fair value they need no lots."""

    measure: Measure
    quantity: Decimal
    lots: tuple[Lot, ...] = ()


class Balance(NamedTuple):
    """The money in one currency on one account."""

    account: str
    currency: str
    amount: Decimal


class OpeningHolding(NamedTuple):
    """What is brought forward of one security, in the units of the opening's date.

    `claims` are unsettled, `advances` came before anything was due, and `unmatched` are the references of receipts that
    do not say what they settle. `late` claims were settled, but may have impaired the issuer meanwhile. `redeemed` is
    the settled claim for a bond's last principal. A `dormant` holding gives no line until it is dealt in again.
    """

    stocks: tuple[MeasuredUnits, ...] = ()
    claims: tuple[Claim, ...] = ()
    advances: tuple[Dated[Decimal], ...] = ()
    unmatched: tuple[str, ...] = ()
    late: tuple[Claim, ...] = ()
    redeemed: Claim | None = None
    dormant: bool = False


@dataclass(frozen=True, slots=True)
class Opening:
    """A portfolio's position at the end of `date`, from which later days are calculated.

    `estates` counts purchases less sales. `open` has the references of the operations that have begun and are not over.
    They stay in the books, where only what they do after the date counts.

    `dividends` are the unsettled claims for instruments' further dividends. `entitlements` has the payments for which
    another quantity was held on the record date than is held at the opening.
    """

    date: datetime.date = datetime.date.min
    cash: tuple[Balance, ...] = ()
    holdings: Mapping[str, OpeningHolding] = field(default_factory=dict)
    estates: Mapping[str, int] = field(default_factory=dict)
    open: frozenset[str] = frozenset()
    dividends: tuple[DividendClaim, ...] = documents.added(())
    entitlements: tuple[Entitlement, ...] = documents.added(())
