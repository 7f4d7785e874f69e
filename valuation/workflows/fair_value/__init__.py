"""The proposal types and alert types of fair value."""

from approvals.selectors.proposal_types import register_proposal_type
from valuation.workflows.fair_value import alerts, judgements


def register() -> None:
    """Register the proposal types and alert types of fair value."""
    register_proposal_type(judgements.ExpertInputProposalType)
    register_proposal_type(judgements.AppraisalProposalType)
    alerts.register()
