"""Indices and bases that were approved elsewhere. No second person sees them here: they are for the command line."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals import services as workflow
from approvals.models import Proposal, Submission
from approvals.selectors.proposal_types import Deadlines, ProposalType, SubmissionData, register_proposal_type
from approvals.services.disclosures import record_disclosure
from core.models import Load
from core.validation.errors import Refused, validate
from indices.engine import bases as engine
from indices.models import Base, Index
from indices.selectors.definitions import default_options, first_version
from indices.services.bases import record_base
from indices.services.definitions import versions


@register_proposal_type
class RecordedBaseProposalType(ProposalType[Any]):
    """It is approved from the start, so it is never submitted or decided."""

    name = "recorded_base"
    label = _("Index base approved elsewhere")
    prepare_permission = versions.prepare_permission
    correctable = False
    titled_by = ("index",)
    model = Base

    def freeze(self, subject: Base) -> SubmissionData:
        raise Refused(_("This base was approved elsewhere. To replace it, load another for the same first day."))

    def facts_have_changed(self, subject: Base, submission: Submission) -> bool:
        return False

    def take_effect(self, subject: Base, submission: Submission, *, keep_old: bool) -> None:
        """It took effect when it was loaded."""

    def deadlines(self, proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
        bases = Base.objects.filter(proposal__in=proposals).select_related("proposal")
        return {base.proposal_id: Deadlines(disclose_by=base.first_day) for base in bases if _was_ahead(base)}


@transaction.atomic
def import_index(index: Index, price: str | None, source: str) -> None:
    """Save a new index with the common options and no rules for choosing a base."""
    if index.is_composite:
        raise Refused(_("A new composite needs its shares. Add it in the admin, as a copy of another."))
    validate(index)
    index.save_by(None, source)
    options = default_options()["common"] | ({"price": price} if price else {})
    versions.install(first_version(index, options), source)


@transaction.atomic
def import_base(index: Index, base: engine.Base, replaces: Base | None, source: str, load: Load) -> Base:
    """A base that has begun was disclosed elsewhere. One that is still ahead waits for its disclosure here."""
    if replaces and replaces.occasion != Base.Occasion.RECORDED:
        raise Refused(_("Another base was approved here for that first day. Change it by a correction."))
    title, corrects = f"{index.code} · {base.first_day}", replaces.proposal if replaces else None
    proposal = workflow.record_approved(
        RecordedBaseProposalType.name, title, timezone.localdate(), source, corrects=corrects
    )
    stored = record_base(index, base, proposal, Base.Occasion.RECORDED, load=load)
    if not _was_ahead(stored):
        record_disclosure(proposal, None, Deadlines())
    return stored


def _was_ahead(base: Base) -> bool:
    return base.first_day > (base.proposal.approved_on or base.first_day)
