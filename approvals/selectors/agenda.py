"""A person's agenda: what waits for them, and what is late or due soon with others.

The home page and the reminders show it.
"""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models.enums import NEXT_STEPS, Action, Status
from approvals.selectors.permissions import ProposalPermissions
from approvals.selectors.proposal_types import PROPOSAL_TYPES, Notice, proposals_seen_by, unfinished
from approvals.selectors.summaries import Due, ProposalSummary, summaries_of
from core.models import User


@dataclass(frozen=True)
class AgendaItem:
    """A proposal that waits for this person's action. `obstacle` says why a draft cannot be submitted yet."""

    summary: ProposalSummary
    action: Action
    obstacle: str

    @property
    def label(self) -> Any:
        if self.summary.proposal.status == Status.RETURNED:
            return _("Rework")
        return _("Finish the draft") if self.obstacle else self.action.label


@dataclass(frozen=True)
class Agenda:
    """One person's pending work.

    Each list has the most urgent first. `late` and `soon` leave out what is in `waiting`.
    """

    waiting: list[AgendaItem]
    notices: list[tuple[Notice, Due | None]]
    late: list[ProposalSummary]
    soon: list[ProposalSummary]

    @property
    def own_count(self) -> int:
        return len(self.waiting) + len(self.notices)

    @property
    def late_count(self) -> int:
        return len(self.late) + sum(due.is_late for due in self._own_dues())

    @property
    def soon_count(self) -> int:
        return len(self.soon) + sum(due.is_soon for due in self._own_dues())

    def _own_dues(self) -> list[Due]:
        dues = [task.summary.due for task in self.waiting] + [due for _notice, due in self.notices]
        return [due for due in dues if due]


def agenda_of(user: User) -> Agenda:
    if not user.has_perm("approvals.view_proposal"):
        return Agenda([], [], [], [])
    permissions, awaited, late, soon = ProposalPermissions(user), [], [], []
    for summary in _unfinished(user):
        if action := _awaited(summary, permissions):
            awaited.append((summary, action))
        elif summary.due and summary.due.is_late:
            late.append(summary)
        elif summary.due and summary.due.is_soon:
            soon.append(summary)
    obstacles = permissions.obstacles(summary.proposal for summary, _action in awaited)
    waiting = [AgendaItem(summary, action, obstacles.get(summary.proposal.pk, "")) for summary, action in awaited]
    today = timezone.localdate()
    notices = sorted(
        (each for kind in PROPOSAL_TYPES.values() for each in kind.notices(user)), key=lambda n: n.due or date.max
    )
    return Agenda(waiting, [(each, Due(each.due, today) if each.due else None) for each in notices], late, soon)


def _unfinished(user: User) -> list[ProposalSummary]:
    proposals = proposals_seen_by(user).filter(unfinished()).select_related("submission__body", "prepared_by")
    summaries = summaries_of(proposals.order_by("pk"))
    return sorted(summaries, key=lambda summary: summary.due.day if summary.due else date.max)


def _awaited(summary: ProposalSummary, permissions: ProposalPermissions) -> Action | None:
    proposal = summary.proposal
    if summary.is_embargoed or (proposal.is_editable and proposal.prepared_by_id not in (None, permissions.user.pk)):
        return None
    return next((action for action in NEXT_STEPS if permissions.allow(action, proposal)), None)
