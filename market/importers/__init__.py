"""The tables of market data, the publishers' feeds that fill them, and the fetching of those feeds."""

from core import importers
from market.importers import bonds, entities, feeds, ratings, securities, series, trading

__all__ = ["bonds", "entities", "feeds", "ratings", "register", "securities", "series", "trading"]


def register() -> None:
    """Register the market's tables, and the feeds as a file format."""
    for table in (
        bonds.CashFlows,
        *(entities.Entities, entities.OtherNames, entities.Relations),
        *(trading.CalendarDays, trading.Events, trading.Quotes),
        *(ratings.Ratings, ratings.RatingFloors),
        *(securities.Securities, securities.Aliases, securities.ShareCounts, securities.Listings),
        *(series.Indicators, series.Curves, series.FxRates, series.VendorPrices, series.IndexedFaces),
    ):
        importers.register(table)
    importers.file_format(feeds.read_feed)
