"""The file layouts of portfolios and their operations."""

from core import importers
from valuation.importers.nav import operations, portfolios


def register() -> None:
    """Register the tables of portfolios, real estate and operations."""
    importers.register(portfolios.PortfolioTable)
    importers.register(portfolios.EstateTable)
    importers.register(operations.OperationTable)
