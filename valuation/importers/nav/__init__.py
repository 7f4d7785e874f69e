"""The file layouts of portfolios and their operations."""

from valuation.importers.nav import operations, portfolios  # noqa: F401


def register() -> None:
    """Register the file formats of portfolios and their operations."""
