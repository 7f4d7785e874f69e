"""How a restatement goes through the workflow."""

from collections.abc import Iterator, Sequence

from django.db.models import Count, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposal, Submission
from approvals.models.enums import ApprovalRoute
from approvals.selectors.inputs import Inputs
from approvals.selectors.proposal_types import Deadlines, Notice, ProposalType, SubmissionData
from approvals.services import disclosures
from core.engine import documents
from core.jobs.runner import start_job
from core.models import User
from core.presentation import formatting
from indices.engine.recalculation import Recalculation
from indices.models import Hold, Index, IndexVersion, Restatement, Value
from indices.models.messages import note_text
from indices.presentation.checks import first_doubt_texts
from indices.selectors.day_checks import restated_doubts
from indices.selectors.facts_behind import last_reviews, restatement_inputs
from indices.selectors.miscounts import miscounts
from indices.selectors.restatements import (
    first_difference,
    is_long,
    open_restatement,
    recalculate,
    recalculated_since,
    recalculation_of,
)
from indices.services import discrepancies, restatements


class RestatementProposalType(ProposalType[Restatement]):
    """New versions of published values, which are disclosed on approval."""

    name = restatements.PROPOSAL_TYPE
    label = _("Restatement of index values")
    prepare_permission = restatements.PREPARE
    correctable = False  # a mistake in one is put right by the next
    model = Restatement

    def freeze(self, subject: Restatement) -> SubmissionData:
        found = restatements.require_changes(recalculated_since(subject.since))
        versions = IndexVersion.objects.filter(index__code=found.changes[0].new.index).in_force(timezone.localdate())
        body = next((version.body for version in versions), None)
        return SubmissionData(
            documents.dumps(found),
            ApprovalRoute.PERSON_OR_BODY if body else ApprovalRoute.PERSON,
            body,
        )

    def inputs(self, subject: Restatement, document: str) -> Inputs:
        return restatement_inputs(documents.loads(document, Recalculation))

    def follows(self, subject: Restatement) -> QuerySet[Proposal]:
        return last_reviews(before=subject.since)

    def facts_have_changed(self, subject: Restatement, submission: Submission) -> bool:
        """Say whether the submitted days would come out otherwise. Days published since do not count."""
        submitted = submission.evidence.document
        through = documents.loads(submitted, Recalculation).through
        return documents.dumps(recalculate(subject.since, through)) != submitted

    def is_slow_to_compare(self, proposal: Proposal) -> bool:
        return is_long(self.subject(proposal))

    def take_effect(self, subject: Restatement, submission: Submission, *, keep_old: bool) -> None:
        proposal = subject.proposal
        restatements.publish(proposal, documents.loads(submission.evidence.document, Recalculation))
        # The new versions are public from this moment, so no publisher has anything left to do.
        disclosures.record_disclosure(proposal, None, self.deadlines([proposal])[proposal.pk])

    def warnings(self, proposal: Proposal) -> Sequence[str]:
        """Return the bases to correct first, and the checks that the new values fail. Neither stops an approval."""
        subject = self.subject(proposal)
        found = recalculation_of(subject)
        return [
            *(note_text(note) for _base, note in miscounts(subject.since)),
            *first_doubt_texts(restated_doubts(found.changes if found else ())),
        ]

    def page_warnings(self, proposal: Proposal, *, on_form: bool = False) -> Sequence[str]:
        if not self.is_slow_to_compare(proposal):
            return self.warnings(proposal)
        return [gettext("The new values may fail checks, which are listed with the effect. Read the effect first.")]

    def after_rejection(self, subject: Restatement) -> None:
        start_job(discrepancies.CHECK, None)

    def deadlines(self, proposals: Sequence[Proposal]) -> dict[int, Deadlines]:
        return {proposal.pk: Deadlines(disclose_by=proposal.approved_on) for proposal in proposals}

    def figures(self, proposals: Sequence[Proposal]) -> dict[int, str]:
        counts = Value.objects.filter(restatement__in=proposals).values_list("restatement").annotate(Count("pk"))
        return {pk: _("Values restated: %(count)s") % {"count": formatting.number(count)} for pk, count in counts}

    def notices(self, user: User) -> Iterator[Notice]:
        prepares = user.has_perm(self.prepare_permission)
        if prepares or user.has_perm("indices.release_hold"):
            yield from _held()
        if prepares:
            yield from _unopened()
        since = first_difference() if prepares else None
        if since and not open_restatement():
            yield Notice(
                _("Published index values differ from today's data, starting on %(date)s")
                % {"date": formatting.day(since)},
                reverse("admin:indices_restatement_preview"),
            )


def _held() -> Iterator[Notice]:
    """Yield a notice for each held value, except a composite's that only waits for a sub-index."""
    for hold in Hold.objects.open().exclude(cause__code="no_part").select_related("index"):
        yield Notice(
            _("The value %(value)s is held. %(cause)s") % {"value": hold, "cause": hold.explanation},
            reverse("admin:indices_hold_change", args=[hold.pk]),
            hold.due_at and timezone.localdate(hold.due_at),
            brief=_("An index value is held: %(value)s") % {"value": hold},
        )


def _unopened() -> Iterator[Notice]:
    waiting = Index.objects.filter(values=None, bases__first_day__lte=timezone.localdate()).distinct()
    if codes := ", ".join(index.code for index in waiting):
        yield Notice(
            _("A base is in force, but no value is published: %(indices)s. Check the opening date")
            % {"indices": codes},
            reverse("admin:indices_value_overview"),
        )
