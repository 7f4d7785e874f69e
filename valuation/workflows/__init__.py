"""The app's proposal types and alert types."""

from valuation.services.fair_value import expiry_alerts, group_check  # noqa: F401
from valuation.workflows import nav, reconciliation, rules  # noqa: F401
from valuation.workflows.fair_value import judgements  # noqa: F401


def register() -> None:
    """Register the proposal types and alert types of every subject."""
    nav.register()
    reconciliation.register()
