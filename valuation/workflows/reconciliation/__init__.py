"""The alert types of reconciliation."""

from valuation.services.reconciliation import reconciliations  # noqa: F401


def register() -> None:
    """Register the alert types of reconciliation."""
