"""Opens, submits, withdraws, abandons and corrects proposals."""

from collections.abc import Iterable
from datetime import date

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from approvals.models import Contribution, Evidence, HandChange, Proposal, Submission, SubmittedInputs
from approvals.models.enums import FIRST_STAGE, Action, Status, StepEvent
from approvals.selectors.attachments import attachers
from approvals.selectors.inputs import Inputs
from approvals.selectors.preparers import unanswered_changes, workers_on
from approvals.selectors.proposal_types import PROPOSAL_TYPES, current_documents, set_titles, type_of
from approvals.selectors.votes import sitting_members
from approvals.services import attachments, chain, steps
from core.engine import documents
from core.models import User
from core.models.packing import compressed
from core.security.permissions import require
from core.validation.errors import Refused


@transaction.atomic
def open_proposal(
    kind: str,
    title: str,
    actor: User | None,
    *,
    time_zone: str = settings.TIME_ZONE,
    corrects: Proposal | None = None,
    reason: str = "",
) -> Proposal:
    """Open a draft proposal.

    With no actor it is the schedule's draft, which waits for anyone who may prepare its kind.
    """
    if actor:
        require(actor, PROPOSAL_TYPES[kind].prepare_permission)
    if corrects:
        assert actor is not None  # noqa: S101 - only a person corrects
        _check_uncorrected(steps.lock_for(Action.CORRECT, corrects, actor))
        reason = steps.required(reason)
    proposal = Proposal.objects.create(
        kind=kind, title=title, time_zone=time_zone, prepared_by=actor, corrects=corrects, correction_reason=reason
    )
    steps.record(proposal, StepEvent.CREATED, actor, comment=reason)
    return proposal


@transaction.atomic
def open_proposals(kind: str, titles: Iterable[str], actor: User | None) -> list[Proposal]:
    """Open a draft for each title, as `open_proposal` would, in a fixed number of queries."""
    if actor:
        require(actor, PROPOSAL_TYPES[kind].prepare_permission)
    opened = Proposal.objects.bulk_create(
        Proposal(kind=kind, title=title, time_zone=settings.TIME_ZONE, prepared_by=actor) for title in titles
    )
    steps.record_all(opened, StepEvent.CREATED, actor)
    return opened


@transaction.atomic
def record_approved(
    kind: str,
    title: str,
    approved_on: date,
    source: str,
    *,
    time_zone: str = settings.TIME_ZONE,
    corrects: Proposal | None = None,
) -> Proposal:
    """Record what was approved elsewhere. It has no second person: a person's file gets one as an amendment."""
    if corrects:
        _check_uncorrected(steps.lock(corrects.pk))
    proposal = Proposal.objects.create(
        kind=kind,
        title=title,
        time_zone=time_zone,
        status=Status.APPROVED,
        approved_on=approved_on,
        corrects=corrects,
        correction_reason=source if corrects else "",
    )
    chain.append([proposal])
    steps.record(proposal, StepEvent.IMPORTED, None, comment=source)
    steps.supersede_corrected(proposal, None)
    return proposal


def lock_for_editing(proposal: Proposal, actor: User) -> Proposal:
    """Hold a proposal as a draft until the caller's transaction ends, so that nobody submits it half edited.

    The actor becomes one of its preparers.
    """
    proposal = steps.lock_for(Action.SUBMIT, proposal, actor)
    note_contribution([proposal], actor)
    return proposal


def note_contribution(drafts: Iterable[Proposal], actor: User | None) -> None:
    """Make whoever edits or calculates some locked drafts one of their preparers. The schedule is nobody."""
    if actor:
        Contribution.objects.bulk_create(
            [Contribution(proposal=each, user=actor) for each in drafts], ignore_conflicts=True
        )


@transaction.atomic
def submit(proposal: Proposal, actor: User | None, comment: str = "") -> Submission:
    """Freeze a draft and send it for a decision. With no actor, the schedule submits the draft that it has opened."""
    proposal = steps.lock_for(Action.SUBMIT, proposal, actor) if actor else steps.lock(proposal.pk)
    kind = type_of(proposal)
    subject = kind.subject(proposal)
    dossier = kind.freeze(subject)
    evidence = Evidence.keep(dossier.document)
    sources = current_documents(proposal) if dossier.source_documents is None else dossier.source_documents
    inputs = kind.inputs(subject, dossier.document)
    changes = unanswered_changes(proposal, subject, inputs)
    preparers = {actor and actor.pk, *workers_on(proposal, subject), *dossier.contributors, *attachers(sources)}
    preparers.update(each.user_id for each in changes)
    proposal.submission = Submission.objects.create(
        proposal=proposal,
        evidence=evidence,
        route=dossier.route,
        body=dossier.body,
        quorum_percent=dossier.body.quorum_percent if dossier.body else None,
        majority=dossier.body.majority if dossier.body else "",
        may_keep=dossier.may_keep,
        preparers=sorted(filter(None, preparers)),
    )
    chain.append([proposal.submission])
    attachments.bind(proposal.submission, sources)
    _keep_inputs(proposal.submission, inputs, changes)
    roll = sitting_members(proposal.submission) if dossier.body else None
    steps.record(
        proposal, StepEvent.SUBMITTED, actor, comment=comment, tally=roll.as_data() if roll and roll.members else None
    )
    steps.move(proposal, Status.SUBMITTED, FIRST_STAGE[dossier.route])
    kind.after_submission(subject)
    return proposal.submission


@transaction.atomic
def withdraw(proposal: Proposal, actor: User, comment: str) -> None:
    """Take a submission back to draft. Votes already cast stay in the trail, but do not count for the next one."""
    proposal = steps.lock_for(Action.WITHDRAW, proposal, actor)
    steps.record(proposal, StepEvent.WITHDRAWN, actor, comment=steps.required(comment))
    steps.move(proposal, Status.DRAFT)


@transaction.atomic
def abandon(proposal: Proposal, actor: User, comment: str) -> None:
    """Close a draft that is not wanted. It stays on record, as rejected by its author."""
    proposal = steps.lock_for(Action.ABANDON, proposal, actor)
    steps.record(proposal, StepEvent.ABANDONED, actor, comment=steps.required(comment))
    steps.move(proposal, Status.REJECTED)


@transaction.atomic
def correct(proposal: Proposal, actor: User, reason: str) -> Proposal:
    """Open the draft that will supersede an approved proposal."""
    proposal = steps.lock_for(Action.CORRECT, proposal, actor)
    kind = type_of(proposal)
    correction: Proposal = kind.correct(kind.subject(proposal), actor, reason).proposal
    return correction


def _keep_inputs(submission: Submission, inputs: Inputs, changes: list[HandChange]) -> None:
    SubmittedInputs.objects.create(submission=submission, document=compressed(documents.dumps(inputs)))
    for each in changes:
        each.submission = submission
    HandChange.objects.bulk_create(changes)


def _check_uncorrected(proposal: Proposal) -> None:
    if proposal.corrections.exclude(status=Status.REJECTED).exists():
        set_titles([proposal])
        raise Refused(_("A correction of “%(title)s” is already under way.") % {"title": proposal})
