"""The proposal type of net asset value."""

from approvals.selectors.proposal_types import register_proposal_type
from valuation.workflows.nav.navs import NavProposalType


def register() -> None:
    """Register the proposal type of net asset value."""
    register_proposal_type(NavProposalType)
