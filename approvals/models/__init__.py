"""Proposals and their trail, governing bodies, roles, alerts and the hash chain."""

from approvals.models.alerts import Alert
from approvals.models.bodies import Body, Seat
from approvals.models.chain import Link
from approvals.models.proposals import Proposal, Proposed
from approvals.models.reminders import Announced, Reminder
from approvals.models.trail import Disclosure, Evidence, Step, Submission
from approvals.models.versions import Version

__all__ = [
    "Alert",
    "Announced",
    "Body",
    "Disclosure",
    "Evidence",
    "Link",
    "Proposal",
    "Proposed",
    "Reminder",
    "Seat",
    "Step",
    "Submission",
    "Version",
]
