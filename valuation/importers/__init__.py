"""Importing a module declares its tables."""

from valuation.importers.fair_value import judgements  # noqa: F401
from valuation.importers.nav import (
    operations,  # noqa: F401
    portfolios,  # noqa: F401
)
