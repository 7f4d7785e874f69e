"""The checks that bank statements add to NAVs and operations."""

from core.validation.warnings import register_check
from valuation.models import Operation
from valuation.presentation.bank.warnings import cash_warnings, repeat_warnings
from valuation.workflows.nav.navs import CHECKS


def register() -> None:
    """Register the warnings that rest on bank statements."""
    CHECKS.append(cash_warnings)
    register_check(Operation, repeat_warnings)
