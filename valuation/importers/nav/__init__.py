"""The file layouts of portfolios and their operations."""

from core import importers
from valuation.importers.nav import balances, operations, portfolios, statements
from valuation.importers.nav.trades import accounts, sem03


def register() -> None:
    """Register the tables of portfolios, real estate, opening balances, operations and NAVs."""
    importers.register(portfolios.PortfolioTable)
    importers.register(portfolios.FormerTermsTable)
    importers.register(portfolios.EstateTable)
    importers.register(accounts.TradingAccountTable)
    importers.register(balances.BalanceTable)
    importers.register(operations.OperationTable)
    importers.register(statements.NavTable)
    importers.register(statements.NavLineTable)
    importers.file_format(sem03.read_register)
