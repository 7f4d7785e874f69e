"""The proposal type of net asset value."""

from approvals.selectors.proposal_types import register_proposal_type
from valuation.presentation.nav.awaited import awaited_warnings
from valuation.presentation.nav.large_moves import move_warnings
from valuation.workflows.nav.navs import CHECKS, NavProposalType


def register() -> None:
    """Register the proposal type of net asset value."""
    register_proposal_type(NavProposalType)
    CHECKS.append(awaited_warnings)
    CHECKS.append(move_warnings)
