"""The file layouts that load into the app."""

from valuation.importers import fair_value, nav


def register() -> None:
    """Register the tables of every subject."""
    fair_value.register()
    nav.register()
