"""The file layouts of market data. Importing them declares them to the loader."""

from market.importers import bonds, entities, feeds, ratings, securities, series, trading

__all__ = ["bonds", "entities", "feeds", "ratings", "securities", "series", "trading"]
