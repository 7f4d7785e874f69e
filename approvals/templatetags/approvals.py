"""The workflow on a subject's own pages.

{% load approvals %}
{% proposal_panel object.proposal %} … {% proposal_trail object.proposal %}
{% status_badge proposal %}   {% due_date summary.due %}
"""

from collections.abc import Sequence
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.translation import gettext as _

from approvals.models import Proposal
from approvals.models.enums import NEXT_STEPS, OPEN, Action, ApprovalRoute, Stage, Status, StepEvent
from approvals.presentation.hand_changes import ShownChange, shown_changes
from approvals.selectors.order import bars_of, open_corrections, versions_awaited
from approvals.selectors.permissions import JUDGING, ProposalPermissions
from approvals.selectors.preparers import authors_of, every_approver_prepared, hand_changes_of
from approvals.selectors.proposal_types import (
    deadlines_of,
    dry_run,
    facts_have_changed,
    obstacles_of,
    set_titles,
    type_of,
)
from approvals.selectors.summaries import Due, ProposalSummary
from approvals.selectors.votes import tally_of
from core.presentation import formatting
from core.templatetags.ui import badge
from core.web.links import (
    Button,
    admin_url,  # not the package: importing Unfold loads every tag library
)

register = template.Library()
register.filter("admin_url", admin_url)

_TONES: dict[str, str] = {
    Status.SUBMITTED: "info",
    Status.RETURNED: "warning",
    Status.REJECTED: "danger",
    Status.APPROVED: "success",
    Status.DISCLOSED: "success",
}


def status_badge(proposal: Proposal) -> str:
    """Return a proposal's status, marked if it is being corrected. A list should prefetch `corrections`."""
    return _status(proposal, being_corrected=type_of(proposal).correctable and proposal.is_being_corrected)


@register.simple_tag(name="status_badge", takes_context=True)
def status_badge_on_page(context: Any, proposal: Proposal) -> str:
    """Return the same as `status_badge`, with one query for the whole page."""
    page = context.render_context.dicts[0]
    if open_corrections not in page:
        page[open_corrections] = open_corrections()
    return _status(proposal, being_corrected=proposal.pk in page[open_corrections])


def with_correction_mark(status: str, *, being_corrected: bool) -> str:
    return format_html("{} {}", status, badge(_("Correction under way"), "warning")) if being_corrected else status


@register.simple_tag
def due_date(due: Due | None) -> str:
    if due is None:
        return formatting.NOTHING
    return format_html('<span class="ff-nowrap">{} {}</span>', formatting.day(due.day), due_mark(due))


@register.simple_tag
def due_mark(due: Due | None) -> str:
    if due and due.is_late:
        return badge(_("Late"), "danger")
    return badge(_("Due soon"), "warning") if due and due.is_soon else ""


@register.filter
def due_in_words(due: Due | None) -> str:
    """Return a deadline as the end of a line of plain text."""
    if due is None:
        return ""
    words = _("LATE, was due by %(date)s") if due.is_late else _("due by %(date)s")
    return " — " + words % {"date": formatting.day(due.day)}


@register.filter
def who_changed(changes: Sequence[ShownChange]) -> str:
    return ", ".join(dict.fromkeys(str(each.person) for each in changes))


@register.inclusion_tag("approvals/panel.html", takes_context=True)
def proposal_panel(context: Any, proposal: Proposal, *, buttons: bool = True) -> dict[str, Any]:
    reader, by_hand = context.request.user, hand_changes_of([proposal])
    permissions = ProposalPermissions(reader, by_hand)
    bar, version = bars_of([proposal]).get(proposal.pk, ""), versions_awaited([proposal]).get(proposal.pk)
    summary = ProposalSummary(proposal, "", deadlines_of([proposal])[proposal.pk], bar, version)
    warnings = type_of(proposal).page_warnings(proposal, on_form=not buttons) if proposal.status in OPEN else ()
    correction = proposal.corrections.exclude(status=Status.REJECTED).first()
    set_titles(filter(None, [correction, proposal.corrects]))
    steps = {step.event: step for step in proposal.steps.filter(submission=proposal.submission_id)}
    pending = proposal.submission if proposal.status == Status.SUBMITTED else None
    tally = tally_of(pending) if pending and pending.body_id else None
    referable = pending and pending.route == ApprovalRoute.PERSON_OR_BODY and proposal.stage == Stage.PERSON
    uncompared = proposal.status in OPEN and type_of(proposal).is_slow_to_compare(proposal)
    obstacle = _obstacle(proposal, permissions, tries=not uncompared) if buttons else ""
    idle = {
        Action.SUBMIT: bool(obstacle),
        Action.CLOSE_VOTE: not (tally and tally.has_quorum),
        Action.DISCLOSE: summary.is_embargoed or version is not None,
        Action.CORRECT: correction is not None,
    }
    actions = [action for action in permissions.actions(proposal) if buttons and not idle.get(action)]
    return {
        "proposal": proposal,
        "summary": summary,
        "correction": correction,
        "author": authors_of([proposal]).get(proposal.pk),
        "recommendation": steps.get(StepEvent.RECOMMENDED) if proposal.status != Status.DRAFT else None,
        "decision": steps.get(StepEvent.DECIDED),
        "facts_changed": pending and not uncompared and facts_have_changed(pending),
        "uncompared": uncompared,
        "warnings": [each for each in warnings if each != bar],
        "tally": tally if proposal.stage != Stage.PERSON else None,
        "referral": tally if referable else None,
        "obstacle": obstacle,
        "hand_changes": shown_changes(by_hand, reader).get(proposal.pk),
        "needs_an_approver": every_approver_prepared(proposal, by_hand.get(proposal.pk, ())),
        "barred": permissions.is_barred_as_preparer(proposal),
        "buttons": [_button(action, proposal) for action in sorted(actions, key=lambda each: each not in NEXT_STEPS)],
    }


@register.inclusion_tag("approvals/trail.html")
def proposal_trail(proposal: Proposal) -> dict[str, Any]:
    return {"proposal": proposal, "steps": proposal.steps.select_related("body", "submission")}


def _status(proposal: Proposal, *, being_corrected: bool) -> str:
    status = badge(proposal.get_status_display(), _TONES.get(proposal.status, "neutral"))
    return with_correction_mark(status, being_corrected=being_corrected)


def _obstacle(proposal: Proposal, permissions: ProposalPermissions, *, tries: bool) -> str:
    if known := obstacles_of([proposal]):
        return known[proposal.pk]
    return dry_run(proposal) if tries and permissions.allow(Action.SUBMIT, proposal) else ""


def _button(action: Action, proposal: Proposal) -> Button:
    read = {"submission": proposal.submission_id} if action in JUDGING else {}
    url = admin_url(proposal, action.value, **read)
    return Button(action.label, url, style="primary" if action in NEXT_STEPS else "plain")
