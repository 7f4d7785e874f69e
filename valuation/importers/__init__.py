"""The file layouts that load into the app."""

from valuation.importers import nav
from valuation.importers.fair_value import judgements  # noqa: F401


def register() -> None:
    """Register the file formats of every subject."""
    nav.register()
