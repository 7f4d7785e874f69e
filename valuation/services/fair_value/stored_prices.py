"""Keeps the prices of a day's whole valuation for its NAVs."""

from collections.abc import Iterable

from core.engine import documents
from valuation.models import StoredPrices, Valuation
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.fair_value.stored_prices import StoredPrice, quoted_interest


def keep_prices(pricing: Pricing, basis: str, valuations: Iterable[Valuation]) -> None:
    """Store the prices, and drop other days' that the journal has left behind.

    `basis` must have been taken before the securities' facts were read.
    """
    prices = {
        each.security.code: StoredPrice(each.pk, each.result.type, each.value, quoted_interest(each.result))
        for each in valuations
        if each.value is not None
    }
    kept = {"position": pricing.position, "basis": basis, "document": documents.dumps(prices)}
    StoredPrices.objects.update_or_create(date=pricing.day.date, defaults=kept)
    behind = StoredPrices.objects.filter(position__lt=pricing.position).select_for_update(skip_locked=True)
    StoredPrices.objects.filter(pk__in=behind.values("pk")).delete()
