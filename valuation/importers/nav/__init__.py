"""The file layouts of portfolios and their operations."""

from core import importers
from valuation.importers.nav import operations, portfolios


def register() -> None:
    """Register the tables of portfolios, real estate and operations."""
    importers.register(portfolios.Portfolios)
    importers.register(portfolios.Estates)
    importers.register(operations.Operations)
