"""Days that end with an account overdrawn, or with a security or a property sold that was not held."""

from bisect import insort
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Q

from core.engine.decimals import SHARE_PLACES, ZERO, exact, rounded, total
from market.engine.conversions import Conversion
from market.engine.splits import Split, ratio_between, restated_count
from market.models import Security
from market.selectors.actions import conversions_through
from market.selectors.inputs import splits_through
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


Splits = Mapping[str, Sequence[Split]]


@exact
def find_shortfalls(operations: Sequence[models.Operation]) -> list[Shortfall]:
    """Return the first shortfall of each asset that one of these operations contributes to.

    A reversed operation answers for any shortfall from its day on.
    """
    named = {(each.portfolio_id, each.reference): each for each in operations if not each.reversed_at}
    books = models.Operation.objects.filter(portfolio__in={each.portfolio_id for each in operations})
    opening = models.OpeningBalance.objects.filter(portfolio__in={each.portfolio_id for each in operations})
    balances = balances_through(date.max, opening)
    held = Q(pk__in=books.values("security")) | Q(pk__in=opening.values("security"))
    conversions = conversions_through(date.max)
    held |= Q(code__in={each.successor for each in conversions})
    codes = dict(Security.objects.filter(held).values_list("pk", "code"))
    splits = {codes[pk]: of_one for pk, of_one in splits_through(date.max, codes).items()}
    found = []
    for portfolio, stated in operations_through(date.max, books).items():
        gone = [(each.begins, each) for each in operations if each.reversed_at and each.portfolio_id == portfolio]
        ledgers = _ledgers(stated, balances[portfolio], splits)
        _convert(ledgers, conversions, splits)
        for asset, entries in ledgers.items():
            drawn = (each for each in entries if each.change < 0 and (portfolio, each.reference) in named)
            suspects = [*gone, *((each.date, named[portfolio, each.reference]) for each in drawn)]
            if suspects and (short := _first_shortfall(entries, min(since for since, _each in suspects))):
                culprit = [each for since, each in suspects if since <= short[0]][-1]
                dated, lacking = short
                found.append(Shortfall(culprit, asset, dated, _in_units_of(dated, lacking, asset, splits)))
    return found


def _in_units_of(day: date, lacking: Decimal, asset: Asset, splits: Splits) -> Decimal:
    if not asset.security:
        return lacking
    return rounded(
        ratio_between(splits.get(asset.security, ()), day, date.max).inverse.times(lacking), SHARE_PLACES
    ).normalize()


def _ledgers(
    operations: Sequence[Operation], balances: Sequence[StatedBalance], splits: Splits
) -> dict[Asset, list[AssetChange]]:
    """Return each asset's changes in date order. Quantities are in the units left by the last split."""
    ledgers = defaultdict(list)
    for each in with_open_items(operations, balances):
        for asset, entry in _payments(each):
            ledgers[asset].append(entry)
        if each.spec.securities:
            units = restated_count(each.quantity, splits.get(each.security, ()), each.date, date.max)
            ledgers[Asset(each.security)].append(AssetChange(each.date, each.spec.securities * units, each.id))
        elif each.spec.estate:
            ledgers[Asset(estate=each.estate)].append(AssetChange(each.date, Decimal(each.spec.estate), each.id))
    if balances:
        opened = balances[0].date
        ledgers = defaultdict(list, {asset: [x for x in own if x.date > opened] for asset, own in ledgers.items()})
        for asset, entry in _brought(balances, splits):
            ledgers[asset].append(entry)
    return {asset: sorted(entries) for asset, entries in ledgers.items()}


def _convert(ledgers: dict[Asset, list[AssetChange]], conversions: Sequence[Conversion], splits: Splits) -> None:
    """Move what each conversion finds of its old security to the new one's ledger."""
    for each in conversions:
        old, new = Asset(each.source), Asset(each.successor)
        held = total(entry.change for entry in ledgers.get(old, ()) if entry.date < each.date)
        if held > 0:
            units = rounded(each.new_units(_in_units_of(each.date, held, old, splits)), SHARE_PLACES)
            kept = units if each.keeps_fractions else units // 1
            received = restated_count(kept, splits.get(each.successor, ()), each.date, date.max)
            insort(ledgers[old], AssetChange(each.date, -held, ""))
            insort(ledgers.setdefault(new, []), AssetChange(each.date, received, ""))


def _brought(balances: Sequence[StatedBalance], splits: Splits) -> Iterator[tuple[Asset, AssetChange]]:
    for each in balances:
        if each.item == BalanceItem.CASH:
            yield Asset(account=each.account, currency=each.currency), AssetChange(each.date, each.amount, "")
        elif each.item == BalanceItem.SECURITY and each.quantity:
            units = restated_count(each.quantity, splits.get(each.security, ()), each.date, date.max)
            yield Asset(each.security), AssetChange(each.date, units, "")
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
