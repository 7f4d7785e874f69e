from collections.abc import Iterable

from core.engine import documents
from valuation.models import Portfolio, StoredOpening
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.ledgers.fingerprints import fingerprints_of


def keep_openings(portfolios: Iterable[Portfolio], pricing: Pricing) -> None:
    """Store those that had to be worked out, unless their facts changed while they were being read."""
    ledgers = pricing.ledgers
    openings = {each.pk: ledgers.books[each.pk].opening for each in portfolios if each.pk in ledgers.unstored}
    if not openings:
        return
    now = fingerprints_of([(pk, opening.date) for pk, opening in openings.items()], pricing.day.rules, ledgers.at_cost)
    StoredOpening.objects.bulk_create(
        [
            StoredOpening(portfolio_id=pk, date=day, fingerprint=fingerprint, document=documents.dumps(openings[pk]))
            for (pk, day), fingerprint in sorted(now.items())
            if fingerprint == ledgers.unstored[pk]
        ],
        update_conflicts=True,
        unique_fields=["portfolio", "date"],
        update_fields=["fingerprint", "document"],
    )
