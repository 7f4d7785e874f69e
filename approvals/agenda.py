"""What waits for a person, and what is late or due soon with others. The home page and the reminders show it."""

from dataclasses import dataclass
from datetime import date

from django.utils import timezone

from approvals.powers import Powers
from approvals.registry import KINDS, Notice, proposals_seen_by, unfinished
from approvals.summaries import Due, Summary, summaries_of
from approvals.terms import NEXT_STEPS, Action
from core.models import User


@dataclass(frozen=True)
class Agenda:
    """Each list has the most urgent first. `late` and `soon` leave out what is in `waiting`."""

    waiting: list[tuple[Summary, Action]]
    notices: list[tuple[Notice, Due | None]]
    late: list[Summary]
    soon: list[Summary]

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
        dues = [summary.due for summary, _action in self.waiting] + [due for _notice, due in self.notices]
        return [due for due in dues if due]


def agenda_of(user: User) -> Agenda:
    if not user.has_perm("approvals.view_proposal"):
        return Agenda([], [], [], [])
    powers, waiting, late, soon = Powers(user), [], [], []
    for summary in _unfinished(user):
        if action := _awaited(summary, powers):
            waiting.append((summary, action))
        elif summary.due and summary.due.is_late:
            late.append(summary)
        elif summary.due and summary.due.is_soon:
            soon.append(summary)
    today = timezone.localdate()
    notices = sorted((each for kind in KINDS.values() for each in kind.notices(user)), key=lambda n: n.due or date.max)
    return Agenda(waiting, [(each, Due(each.due, today) if each.due else None) for each in notices], late, soon)


def _unfinished(user: User) -> list[Summary]:
    proposals = proposals_seen_by(user).filter(unfinished()).select_related("submission__body", "prepared_by")
    summaries = summaries_of(proposals.order_by("pk"))
    return sorted(summaries, key=lambda summary: summary.due.day if summary.due else date.max)


def _awaited(summary: Summary, powers: Powers) -> Action | None:
    proposal = summary.proposal
    if summary.is_embargoed or (proposal.is_editable and proposal.prepared_by_id not in (None, powers.user.pk)):
        return None
    return next((action for action in NEXT_STEPS if powers.allow(action, proposal)), None)
