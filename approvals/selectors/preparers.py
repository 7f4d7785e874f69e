"""Who prepared a proposal of any type, and so may not judge it.

They opened, edited, calculated or submitted it, attached a document to it, or changed a fact behind it by hand.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from approvals.models import HandChange, Proposal, Step, Submission, SubmittedInputs
from approvals.models.enums import Stage, Status, StepEvent
from approvals.selectors.hand_changes import ApprovedInputs, changes_after, changes_behind, has_changed_any
from approvals.selectors.inputs import Inputs
from approvals.selectors.proposal_types import type_of
from core.engine import documents
from core.models import User
from core.security.permissions import users_with


def workers_on(proposal: Proposal, subject: Any) -> set[int | None]:
    """Return the ids of those who opened, edited or calculated a draft, or prepared an earlier submission of it."""
    editors = subject.history.values_list("history_user", flat=True) if hasattr(subject, "history") else ()
    earlier = proposal.submission.preparers if proposal.submission else ()
    return {proposal.prepared_by_id, *proposal.contributions.values_list("user", flat=True), *editors, *earlier}


def authors_of(proposals: Iterable[Proposal]) -> dict[int, str]:
    """Return the name under which each proposal was opened. By id, in one query."""
    opened = Step.objects.filter(proposal__in=list(proposals), event=StepEvent.CREATED)
    return dict(opened.values_list("proposal", "actor_name"))


def unanswered_changes(proposal: Proposal, subject: Any, inputs: Inputs) -> list[HandChange]:
    """Return the changes by hand behind a figure for which no earlier approval has answered."""
    if not inputs.facts:
        return []
    earlier = Submission.objects.filter(pk__in=type_of(proposal).follows(subject).values("submission"))
    submissions = list(earlier.select_related("proposal"))
    stored = _stored_inputs(submissions)
    approved = [ApprovedInputs(stored.get(each.pk) or _inputs_today(each), each.created_at) for each in submissions]
    return changes_behind(inputs, approved)


def hand_changes_of(proposals: Iterable[Proposal], *, by: User | None = None) -> dict[int, list[HandChange]]:
    """Return the changes by hand behind submitted or decided proposals, newest first.

    One that awaits its decision also has those made since its submission. By id, in a fixed number of queries.
    If only those `by` one person matter, others' may be left out, which is much quicker.
    """
    frozen = {each.submission.pk: each for each in proposals if not each.is_editable and each.submission}
    pending = [each.submission for each in frozen.values() if each.status == Status.SUBMITTED and each.submission]
    if by and pending and not has_changed_any(by, min(each.created_at for each in pending)):
        recorded = set(SubmittedInputs.objects.filter(submission__in=pending).values_list("submission", flat=True))
        pending = [each for each in pending if each.pk not in recorded]
    stored = _stored_inputs(pending)
    changes = {_identity(each): each for each in HandChange.objects.filter(submission__in=list(frozen))}
    for each in changes_after([(each, stored[each.pk]) for each in pending if each.pk in stored]):
        each.is_late = True
        changes.setdefault(_identity(each), each)
    for submission in pending:
        if submission.pk not in stored:  # it was submitted before an upgrade
            subject = type_of(submission.proposal).subject(submission.proposal)
            for each in unanswered_changes(submission.proposal, subject, _inputs_today(submission)):
                each.submission, each.is_late = submission, each.made_at > submission.created_at
                changes[_identity(each)] = each
    found: dict[int, list[HandChange]] = {each.pk: [] for each in frozen.values()}
    for each in sorted(changes.values(), key=lambda each: (each.made_at, each.key), reverse=True):
        found[frozen[each.submission_id].pk].append(each)
    return found


def every_approver_prepared(proposal: Proposal, changes: Iterable[HandChange]) -> bool:
    """Say whether a proposal waits for the authorised person, and all who have that role are its preparers."""
    if proposal.stage != Stage.PERSON or proposal.submission is None:
        return False
    approvers = set(users_with("approvals.decide_proposal").values_list("pk", flat=True))
    return bool(approvers) and approvers <= {*proposal.submission.preparers, *(each.user_id for each in changes)}


def _identity(change: HandChange) -> tuple[Any, ...]:
    return change.submission_id, change.table, change.key, change.action, change.load_id


def _stored_inputs(submissions: Sequence[Submission]) -> dict[int, Inputs]:
    stored = SubmittedInputs.objects.filter(submission__in=submissions)
    return {each.submission_id: documents.loads(each.document, Inputs) for each in stored}


def _inputs_today(submission: Submission) -> Inputs:
    kind = type_of(submission.proposal)
    return kind.inputs(kind.subject(submission.proposal), submission.evidence.document)
