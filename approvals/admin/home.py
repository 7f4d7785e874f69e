"""The admin's home page."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from approvals.admin.proposals import selection_url
from approvals.models import Alert, Proposal
from approvals.models.roles import Role, roles_offered
from approvals.presentation.access_requests import change_of, progress_of
from approvals.presentation.home import shortcuts_for
from approvals.presentation.setup import checklist_for
from approvals.selectors.accounts import recent_requests_about
from approvals.selectors.agenda import agenda_of
from approvals.selectors.businesses import unseated_bodies
from approvals.selectors.proposal_types import announcements_for
from core.admin import Button, admin_url
from core.db.reading import one_reading
from core.jobs import heartbeats

SHOWN = 15

_GUIDANCE = {
    Role.ANALYST: _("Enter the facts, calculate, and submit the result. Your drafts and returned work appear here."),
    Role.FREE_FLOAT_ANALYST: _("Upload shareholder registers, calculate free float, and submit the result."),
    Role.INDEX_ANALYST: _("Define the indices, prepare their bases, and look after their daily values."),
    Role.APPROVER: _("What analysts submit for your decision appears here."),
    Role.BOARD_MEMBER: _("A proposal appears here when it comes before a body on which you hold a seat."),
    Role.SECRETARY: _("A proposal appears here when it comes before a body of which you are the secretary."),
    Role.PUBLISHER: _("An approved figure appears here as soon as it may be disclosed."),
    Role.ACCOUNTANT: _("Enter the operations, check each day's NAV, submit it and reconcile it."),
    Role.MANAGER: _("You can read your company's portfolios, their operations and NAV, and reconcile your statements."),
    Role.DEPOSITORY: _("You can read the fund's portfolios, their operations and NAV, and reconcile your statements."),
    Role.AUDITOR: _("You can read every record, its history and its evidence, and change nothing."),
    Role.ADMINISTRATOR: _("Add users, give them roles, and maintain the governing bodies and the calendar."),
}


@one_reading()
def home_context(request: Any, context: dict[str, Any]) -> dict[str, Any]:
    user = request.user
    agenda = agenda_of(user, SHOWN)
    roles = user.group_names
    waiting = [task.summary.proposal.pk for task in agenda.waiting]
    together = Button(_("Act on them together"), selection_url(waiting, back="home"), "checklist")
    checklist = checklist_for(user)
    return context | {
        "title": _("Home"),
        "buttons": shortcuts_for(roles.intersection(roles_offered(user.installation))),
        "agenda": agenda,
        "announcements": announcements_for(user),
        "own_access": [(each.created_at, change_of(each), progress_of(each)) for each in recent_requests_about(user)],
        "shown": SHOWN,
        "guidance": [(role.label, text) for role, text in _GUIDANCE.items() if user.is_superuser or role in roles],
        "together": [together] if waiting[1:] else [],
        "checklist": checklist,
        "unseated": unseated_bodies(user.installation)
        if user.has_perm("approvals.change_body") and not checklist
        else [],
        "open_alerts": Alert.objects.seen_by(user).open().count() if user.has_perm("approvals.view_alert") else 0,
        "last_seen": heartbeats.sightings(),
        "proposals_url": admin_url(Proposal),
    }
