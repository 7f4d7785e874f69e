"""Days that end with an account overdrawn, or with a property sold that was not held."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from core.engine.decimals import SHARE_PLACES, ZERO, exact, rounded
from valuation import models
from valuation.engine.nav.balances import BalanceItem, StatedBalance
from valuation.engine.nav.cash import movements
from valuation.engine.nav.moving_in import with_open_items
from valuation.engine.nav.operations import Operation
from valuation.selectors.ledgers.balances import balances_through
from valuation.selectors.ledgers.operations import operations_through


class Asset(NamedTuple):
    """A security, a property, or a currency on an account."""

    security: str = ""
    account: str = ""
    currency: str = ""
    estate: str = ""

    @property
    def field(self) -> str:
        """The field of an operation that a shortfall of this asset is about."""
        if self.estate:
            return "estate"
        return "quantity" if self.security else "amount"


class AssetChange(NamedTuple):
    date: date
    change: Decimal
    reference: str


class Shortfall(NamedTuple):
    """How much of an asset is lacking at the end of a day, and the operation that answers for it."""

    operation: models.Operation
    asset: Asset
    date: date
    lacking: Decimal
    is_on_repo: bool = False


@exact
def find_shortfalls(operations: Sequence[models.Operation]) -> list[Shortfall]:
    """Return the first shortfall of each asset that one of these operations contributes to.

    A reversed or deleted operation answers for any shortfall from its day on. Securities are left to `uncovered`.
    """
    named = {(each.portfolio_id, each.reference): each for each in operations if each.is_effective}
    books = models.Operation.objects.filter(portfolio__in={each.portfolio_id for each in operations})
    opening = models.OpeningBalance.objects.filter(portfolio__in={each.portfolio_id for each in operations})
    balances = balances_through(date.max, opening)
    found = []
    for portfolio, stated in operations_through(date.max, books).items():
        gone = [(each.begins, each) for each in operations if not each.is_effective and each.portfolio_id == portfolio]
        for asset, entries in _ledgers(stated, balances[portfolio]).items():
            drawn = (each for each in entries if each.change < 0 and (portfolio, each.reference) in named)
            suspects = [*gone, *((each.date, named[portfolio, each.reference]) for each in drawn)]
            if suspects and (short := _first_shortfall(entries, min(since for since, _each in suspects))):
                culprit = [each for since, each in suspects if since <= short[0]][-1]
                found.append(Shortfall(culprit, asset, *short))
    return found


def _ledgers(operations: Sequence[Operation], balances: Sequence[StatedBalance]) -> dict[Asset, list[AssetChange]]:
    """Return each asset's changes in date order."""
    ledgers = defaultdict(list)
    for each in with_open_items(operations, balances):
        for asset, entry in _payments(each):
            ledgers[asset].append(entry)
        if each.spec.estate:
            ledgers[Asset(estate=each.estate)].append(AssetChange(each.date, Decimal(each.spec.estate), each.id))
    if balances:
        opened = balances[0].date
        ledgers = defaultdict(list, {asset: [x for x in own if x.date > opened] for asset, own in ledgers.items()})
        for asset, entry in _brought(balances):
            ledgers[asset].append(entry)
    return {asset: sorted(entries) for asset, entries in ledgers.items()}


def _brought(balances: Sequence[StatedBalance]) -> Iterator[tuple[Asset, AssetChange]]:
    for each in balances:
        if each.item == BalanceItem.CASH:
            yield Asset(account=each.account, currency=each.currency), AssetChange(each.date, each.amount, "")
        elif each.item == BalanceItem.PROPERTY:
            yield Asset(estate=each.estate), AssetChange(each.date, Decimal(1), "")


def _payments(operation: Operation) -> Iterator[tuple[Asset, AssetChange]]:
    for moved in {operation.date, operation.paid or operation.date}:
        for account, currency, amount in movements(operation, moved, after=moved - date.resolution):
            yield Asset(account=account, currency=currency), AssetChange(moved, amount, operation.id)


def _first_shortfall(entries: Sequence[AssetChange], since: date) -> tuple[date, Decimal] | None:
    balance, closing = ZERO, {}
    for each in entries:
        closing[max(each.date, since)] = balance = balance + each.change
    return next(((dated, -left) for dated, left in closing.items() if rounded(left, SHARE_PLACES) < 0), None)
