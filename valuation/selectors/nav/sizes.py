"""How much a report on some portfolios has to read, estimated without reading it."""

from collections.abc import Collection
from datetime import date

from core.db.reading import once_per_reading
from valuation.models import Nav, Portfolio

SAMPLE = 10
LARGE_FUND = 1500  # lines of securities


@once_per_reading
def is_large_fund(day: date) -> bool:
    """Say whether the whole fund's books, which are read together, take too long for a page."""
    return securities_held(list(Portfolio.objects.all()), day) > LARGE_FUND


def securities_held(portfolios: Collection[Portfolio], day: date) -> int:
    """Return about how many lines of securities their statements have together, by the last few NAVs through a day."""
    latest = Nav.objects.filter(portfolio__in=portfolios, date__lte=day).order_by("-date")
    sample = [len(links) for links in latest.values_list("valuations", flat=True)[:SAMPLE]]
    return len(portfolios) * sum(sample) // len(sample) if sample else 0
