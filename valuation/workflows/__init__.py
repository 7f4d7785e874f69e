"""Importing a module registers its subjects with the workflow."""

from valuation.services import rules  # noqa: F401
from valuation.services.fair_value import (
    expiry_alerts,  # noqa: F401
    group_check,  # noqa: F401
)
from valuation.services.nav import navs  # noqa: F401
from valuation.services.reconciliation import reconciliations  # noqa: F401
from valuation.workflows.fair_value import judgements  # noqa: F401
