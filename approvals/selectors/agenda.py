"""A person's agenda: what waits for them, and what is late or due soon with others.

The home page and the reminders show it, and the calendar has its dates.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Value, prefetch_related_objects
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.models import Proposal
from approvals.models.enums import NEXT_STEPS, OPEN, Action, Status
from approvals.selectors.permissions import JUDGING, ProposalPermissions, statuses_for
from approvals.selectors.preparers import hand_changes_of
from approvals.selectors.proposal_types import PROPOSAL_TYPES, Notice, proposals_seen_by, type_of, unfinished
from approvals.selectors.summaries import Due, ProposalSummary, outlines_of, worded
from core.engine.registry import ListRegistry
from core.models import User
from core.security.permissions import users_with

# Work that belongs to no type of proposal. It reaches those outside the workflow too, so each checks who is asking.
NOTICES: ListRegistry[Callable[[User], Iterable[Notice]]] = ListRegistry("source of notices")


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
        if self.summary.bar and self.action != Action.WITHDRAW:
            return _("Return or reject")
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


def agenda_of(user: User, shown: int | None = None) -> Agenda:
    """Return a person's agenda. Beyond the first `shown` of each list, items have no title, figure or obstacle."""
    if not user.has_perm("approvals.view_proposal"):
        return Agenda([], notices_of(user), [], [])
    permissions, work = ProposalPermissions(user), unfinished_work(user)
    orphans = _orphans([summary.proposal for summary in work])
    actions = {each.proposal.pk: _awaited(each, permissions, orphans) for each in work}
    if judged := [each for each in work if actions[each.proposal.pk] in JUDGING]:
        changes = hand_changes_of((each.proposal for each in judged), by=user)
        permissions = ProposalPermissions(user, changes)
        actions |= {x.proposal.pk: _awaited(x, permissions, orphans) for x in judged if changes.get(x.proposal.pk)}
    awaited = [(each, action) for each in work if (action := actions[each.proposal.pk])]
    others = [(each, each.due) for each in work if each.due and not actions[each.proposal.pk]]
    late, soon = [each for each, due in others if due.is_late], [each for each, due in others if due.is_soon]
    first = [each for each, _action in awaited[:shown]]
    full = {each.proposal.pk: each for each in worded([*first, *late[:shown], *soon[:shown]])}
    prefetch_related_objects([each.proposal for each in full.values()], "prepared_by")
    obstacles = permissions.obstacles(each.proposal for each in first)
    return Agenda(
        [AgendaItem(full.get(x.proposal.pk, x), action, obstacles.get(x.proposal.pk, "")) for x, action in awaited],
        notices_of(user),
        [full.get(each.proposal.pk, each) for each in late],
        [full.get(each.proposal.pk, each) for each in soon],
    )


def notices_of(user: User) -> list[tuple[Notice, Due | None]]:
    """Return a person's work that is not a proposal yet, the most urgent first."""
    kinds = PROPOSAL_TYPES.values() if user.has_perm("approvals.view_proposal") else ()
    sources, today = [*(kind.notices for kind in kinds), *NOTICES], timezone.localdate()
    notices = sorted((each for source in sources for each in source(user)), key=lambda each: each.due or date.max)
    return [(each, Due(each.due, today) if each.due else None) for each in notices]


def unfinished_work(user: User) -> list[ProposalSummary]:
    """Return the outlines of the unfinished proposals that a person may see, the most urgent first."""
    proposals = proposals_seen_by(user).filter(unfinished()).select_related("submission__body")
    summaries = outlines_of(proposals.order_by("pk"))
    return sorted(summaries, key=lambda summary: summary.due.day if summary.due else date.max)


def _orphans(proposals: list[Proposal]) -> set[int]:
    """Return the ids of the open proposals that have no author, or one who can no longer work on them."""
    needs = {each: type_of(each).prepare_permission for each in proposals if each.status in OPEN}
    holders = [users_with(name).values_list("pk", Value(name)).order_by() for name in sorted(set(needs.values()))]
    able = set(holders[0].union(*holders[1:])) if holders else set()
    return {each.pk for each, name in needs.items() if (each.prepared_by_id, name) not in able}


def _awaited(summary: ProposalSummary, permissions: ProposalPermissions, orphans: set[int]) -> Action | None:
    proposal = summary.proposal
    is_own = proposal.pk in orphans or proposal.prepared_by_id == permissions.user.pk
    if summary.is_embargoed or (proposal.is_editable and not is_own):
        return None
    if summary.bar and is_own and permissions.allow(Action.WITHDRAW, proposal):
        return Action.WITHDRAW
    possible = (action for action in NEXT_STEPS if proposal.status in statuses_for(action))
    return next((action for action in possible if permissions.allow(action, proposal)), None)
