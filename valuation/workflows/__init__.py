"""The app's proposal types and alert types."""

from approvals.selectors.proposal_types import register_proposal_type
from valuation.workflows import bank, fair_value, nav, reconciliation, rules


def register() -> None:
    """Register the proposal types and alert types of every subject."""
    fair_value.register()
    nav.register()
    register_proposal_type(rules.RulesVersionProposalType)
    reconciliation.register()
    bank.register()
