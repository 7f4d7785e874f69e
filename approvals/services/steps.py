"""The parts of every action: locking a proposal, recording a step and changing its status."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from approvals.models import Proposal, Step, Submission
from approvals.models.enums import Action, Status, StepEvent
from approvals.selectors.attachments import attachers
from approvals.selectors.permissions import JUDGING, FourEyesViolation, ProposalPermissions
from approvals.selectors.preparers import hand_changes_of
from approvals.selectors.proposal_types import current_documents
from approvals.services import chain
from core.models import User
from core.validation.errors import Refused


def lock(proposal_id: int) -> Proposal:
    """Lock a proposal and return it as it is stored.

    Whoever comes second waits here, and then sees what the first did.
    """
    return Proposal.objects.select_for_update().get(pk=proposal_id)


def lock_for(action: Action, proposal: Proposal, actor: User) -> Proposal:
    proposal = lock(proposal.pk)
    ProposalPermissions(actor, hand_changes_of([proposal]) if action in JUDGING else None).check(action, proposal)
    return proposal


def lock_submitted(action: Action, submission: Submission, actor: User) -> Proposal:
    """Lock a submission's proposal for an action.

    Refuse it if there is a later submission, which the approver has not read, or if they have since attached to it.
    """
    proposal = lock_for(action, submission.proposal, actor)
    if proposal.submission_id != submission.pk:
        raise Refused(_("This was submitted again after you opened it. Read the new version first."))
    if actor.pk in attachers(current_documents(proposal)):
        raise FourEyesViolation(_("You took part in preparing this, so someone else must decide on it."))
    return proposal


def record(proposal: Proposal, event: StepEvent, actor: User | None, **details: Any) -> Step:
    return record_all([proposal], event, actor, **details)[0]


def record_all(proposals: Iterable[Proposal], event: StepEvent, actor: User | None, **details: Any) -> list[Step]:
    recorded = [
        Step(proposal=each, submission_id=each.submission_id, event=event, actor=actor, **details) for each in proposals
    ]
    for step in recorded:
        step.sign()
    chain.append(Step.objects.bulk_create(recorded))
    return recorded


def move(proposal: Proposal, status: Status, stage: str = "") -> None:
    proposal.status, proposal.stage = status, stage
    proposal.save()
    if status == Status.APPROVED:
        chain.append([proposal])
        chain.append_subject(proposal)


def supersede_corrected(correction: Proposal, actor: User | None) -> None:
    if correction.corrects_id:
        corrected = lock(correction.corrects_id)
        record(corrected, StepEvent.SUPERSEDED, actor, comment=correction.correction_reason)
        move(corrected, Status.SUPERSEDED)


def required(text: str) -> str:
    if not text.strip():
        raise Refused(_("Give the reason."))
    return text.strip()
