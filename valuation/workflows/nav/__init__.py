"""The proposal type and alert types of net asset value."""

from valuation.services.nav import navs  # noqa: F401


def register() -> None:
    """Register the proposal type and alert types of net asset value."""
