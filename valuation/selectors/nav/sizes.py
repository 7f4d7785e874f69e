"""How much a report on some portfolios has to read, estimated without reading it."""

from collections.abc import Collection
from datetime import date

from valuation.models import Nav, Portfolio

SAMPLE = 10


def securities_held(portfolios: Collection[Portfolio], day: date) -> int:
    """Return about how many lines of securities their statements have together, by the last few NAVs through a day."""
    latest = Nav.objects.filter(portfolio__in=portfolios, date__lte=day).order_by("-date")
    sample = [len(links) for links in latest.values_list("valuations", flat=True)[:SAMPLE]]
    return len(portfolios) * sum(sample) // len(sample) if sample else 0
