"""Every write of the workflow. Each action takes its actor, locks the proposal, checks, and commits once."""

from approvals.selectors.votes import tally_of
from approvals.services.alerts import acknowledge, raise_alert, resolve_alerts
from approvals.services.batches import for_all
from approvals.services.decisions import DecisionData, FactsChanged, decide, refer
from approvals.services.disclosures import disclose, disclose_due
from approvals.services.proposals import (
    abandon,
    correct,
    lock_for_editing,
    note_contribution,
    open_proposal,
    open_proposals,
    record_approved,
    submit,
    withdraw,
)
from approvals.services.votes import close_vote, record_minutes, vote

__all__ = [
    "DecisionData",
    "FactsChanged",
    "abandon",
    "acknowledge",
    "close_vote",
    "correct",
    "decide",
    "disclose",
    "disclose_due",
    "for_all",
    "lock_for_editing",
    "note_contribution",
    "open_proposal",
    "open_proposals",
    "raise_alert",
    "record_approved",
    "record_minutes",
    "refer",
    "resolve_alerts",
    "submit",
    "tally_of",
    "vote",
    "withdraw",
]
