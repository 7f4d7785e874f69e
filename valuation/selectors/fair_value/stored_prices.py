"""Gives a day's prices without valuing again, for as long as no fact has changed since it was valued.

The journal's dates are not relied on: a change dated after the day still sets the prices aside.
"""

from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, Max

from core.engine import documents
from fairfloat.version import VERSION
from market.models import CashFlow, FactChange
from valuation.engine.fair_value.result import FairValue, PriceType
from valuation.models import Operation, StoredPrices, Valuation
from valuation.selectors.fair_value.pricing import Pricing


class StoredPrice(NamedTuple):
    """The figures of a stored fair value that has a value, with its id."""

    valuation: int
    type: PriceType | None
    value: Decimal | None
    accrued: Decimal | None


def quoted_interest(result: FairValue) -> Decimal | None:
    """Return the part of a fair value that is accrued interest, where it came from a quote."""
    observed = result.steps[-1].observed if result.type else None
    return observed.accrued if observed else None


def basis_of(pricing: Pricing) -> str:
    """Return a digest of the program's version, the rules, the day's market, and who gave the bonds' coupons.

    That is told by their history, which can grow while their rows stay the same.
    """
    history = CashFlow.history.aggregate(Count("pk"), Max("pk"))
    shared = documents.dumps(pricing.day.rules) + documents.dumps(pricing.day.market)
    return documents.digest(f"{VERSION} {history} {pricing.version.pk} {shared}")


def standing_prices(pricing: Pricing) -> dict[str, StoredPrice]:
    """Return by code the stored prices that `pricing` would give again. A security with no value is not among them.

    The journal is asked last, so that it answers for all that was read before.
    """
    day = pricing.day.date
    stored = None if pricing.is_thorough else StoredPrices.objects.filter(date=day).first()
    if stored is None or stored.basis != basis_of(pricing):
        return {}
    prices = documents.loads(stored.document, dict[str, StoredPrice])
    last = max((each.valuation for each in prices.values()), default=0)
    revalued = Valuation.objects.filter(date=day, pk__gt=last).values_list("security__code", flat=True)
    if not prices.keys().isdisjoint(revalued):
        return {}
    changes = FactChange.objects.filter(pk__gt=stored.position)
    # Only dealings in a security tell what its issuer owes.
    of_money = {"source": Operation._meta.db_table, "portfolio_id__isnull": False, "security_id": None}
    return {} if changes.exclude(**of_money).exists() else prices
