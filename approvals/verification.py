"""The workflow's tables in the hash chain, and their audits."""

import json
from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from approvals.models import (
    Amendment,
    Bundle,
    Disclosure,
    Evidence,
    PaperTemplate,
    Proposal,
    Step,
    Submission,
    SubmittedDocument,
    Version,
)
from approvals.models.enums import Status
from approvals.selectors import check_parts
from approvals.selectors.audits import EVERYTHING, Scope
from approvals.selectors.bundles import BundledTable, register_bundled_table
from approvals.selectors.chain import ALTERED, ChainedTable, register_chained_table
from approvals.selectors.chain_checks import (
    AUDITS,
    DOCUMENTS_AT_ONCE,
    IntegrityFault,
    RowAudit,
    audit_of,
    compared,
    recalculated,
    register_audit,
    unequal,
)
from approvals.selectors.past_rights import PastRights
from approvals.selectors.proposal_types import PROPOSAL_TYPES, type_of
from approvals.selectors.route_checks import route_faults
from approvals.selectors.subject_checks import COMPARISONS, proposal_within, register_comparison, subject_models, unlike
from approvals.workflows import amendments, versions
from core.engine import documents
from core.evidence.formats import register_format
from core.importers.files.file_store import LOADED
from core.jobs.parts.work import PART_WORK
from core.models import Attachment


def _of_covered_rows(scope: Scope) -> Q:
    """Return the condition for the evidence of those rows that the other audits cover."""
    if scope == EVERYTHING:
        return Q()
    named = Q(pk__in=[])
    for audit in AUDITS:
        if isinstance(audit, RowAudit) and any(each.related_model is Evidence for each in audit.model._meta.fields):
            named |= Q(pk__in=audit.covered(scope).values("evidence"))
    return named


@audit_of(Evidence, _of_covered_rows, rows_in_a_part=100)
def frozen_documents(rows: QuerySet[Evidence]) -> Iterator[IntegrityFault]:
    for evidence in rows.iterator(DOCUMENTS_AT_ONCE):
        yield from compared(evidence, _frozen_document, evidence)


def _frozen_document(evidence: Evidence) -> Iterator[IntegrityFault]:
    if documents.digest(evidence.document) != evidence.sha256:
        yield IntegrityFault(Evidence, evidence.pk, str(_("The document does not have this hash.")))
    yield from recalculated(evidence, evidence.document)


@audit_of(Submission, proposal_within)
def subjects(rows: QuerySet[Submission]) -> Iterator[IntegrityFault]:
    """Yield whatever differs between an approved or waiting subject and the document that was submitted."""
    for pk in rows.exclude(Exists(Evidence.objects.filter(pk=OuterRef("evidence")))).values_list("pk", flat=True):
        yield IntegrityFault(Submission, pk, str(_("Its evidence is missing, or is that of another figure.")))
    frozen = Proposal.objects.filter(Q(status=Status.SUBMITTED) | Q(approved_on__isnull=False))
    standing = rows.filter(Exists(frozen.filter(submission=OuterRef("pk"))))
    for submission in standing.select_related("proposal", "evidence").iterator(DOCUMENTS_AT_ONCE):
        yield from compared(submission, _subject_against_evidence, submission)


@audit_of(Proposal, partial(proposal_within, key="pk"))
def statuses(rows: QuerySet[Proposal]) -> Iterator[IntegrityFault]:
    """Yield each status, stage and decision that does not follow from a proposal's route and steps.

    A status and a stage move on, so they are in no link. The steps that moved them are.
    """
    check = partial(route_faults, rights=PastRights())
    for proposal in rows.prefetch_related("steps__submission"):
        yield from compared(proposal, check, proposal)
    for model in subject_models():
        kinds = [name for name, kind in PROPOSAL_TYPES.items() if kind.model is model]
        for pk in model._base_manager.filter(proposal__in=rows.exclude(kind__in=kinds)).values_list("pk", flat=True):
            yield IntegrityFault(model, pk, str(_("It rests on the approval of something else.")))


def version_against_evidence(row: Version, document: str) -> Iterator[IntegrityFault]:
    """Compare a methodology's version, of any app, with its document."""
    submitted, kind = json.loads(document), type_of(row.proposal)
    assert isinstance(kind, versions.VersionProposalType)  # noqa: S101 - it is registered for versions
    stated = {name: getattr(row, name) for name in ("number", *row.PARTICULARS)}
    yield from unlike(row, submitted, {"methodology": getattr(row, row.OF), **stated})
    yield from unlike(row, submitted["options"], kind.options(row) | {"body": row.body})


def retirement_against_evidence(row: Any, document: str) -> Iterator[IntegrityFault]:
    """Compare a decision on a methodology's use, of any app, with its document."""
    kind: Any = type_of(row.proposal)
    return unlike(row, json.loads(document), {"methodology": kind.methodology(row), **kind.terms(row)})


def _subject_against_evidence(submission: Submission) -> Iterator[IntegrityFault]:
    kind = type_of(submission.proposal)
    if compare := COMPARISONS.get(kind.model._meta.label_lower):
        yield from compare(kind.subject(submission.proposal), submission.evidence.document)


def _amendment_against_evidence(row: Amendment, document: str) -> Iterator[IntegrityFault]:
    stored = {"reason": row.reason, "edits": row.content, "loading": row.loading}
    submitted = {"loading": {}} | json.loads(document)
    return unequal(row, stored, {name: submitted[name] for name in stored})


def _files(rows: QuerySet[Any]) -> Iterator[IntegrityFault]:
    """Yield a fault for each document or template whose file is missing or altered."""
    is_intact = cache(LOADED.is_intact)
    for pk, name, sha256 in rows.exclude(sha256="").values_list("pk", "name", "sha256"):
        if not is_intact(sha256):
            problem = (
                _("The file “%(name)s” was altered.") if LOADED.has(sha256) else _("The file “%(name)s” is missing.")
            )
            yield IntegrityFault(rows.model, pk, problem % {"name": name})


@audit_of(Attachment, lambda scope: Q() if scope == EVERYTHING else Q(sealed=False))  # the others were submitted
def attachments(rows: QuerySet[Attachment]) -> Iterator[IntegrityFault]:
    """Yield a fault for each attachment whose file is missing, altered or swapped."""
    yield from _files(rows)
    swapped = SubmittedDocument.objects.filter(attachment_id=OuterRef("pk")).exclude(sha256=OuterRef("sha256"))
    for pk in rows.filter(Exists(swapped)).values_list("pk", flat=True):
        yield IntegrityFault(Attachment, pk, str(ALTERED))


submitted_files = audit_of(SubmittedDocument, partial(proposal_within, key="submission__proposal"))(_files)
templates = audit_of(PaperTemplate, lambda scope: Q())(_files)


def register() -> None:
    """Register the workflow's format of evidence, its chained tables and its audits."""
    register_format(amendments.FORMAT, _("Amendment of facts"), dict[str, Any])
    register_format(versions.FORMAT, _("Version of a methodology"), dict[str, Any])
    register_chained_table(
        ChainedTable(
            Proposal,
            (
                *("kind", "title", "time_zone", "prepared_by", "created_at"),
                *("submission", "approved_on", "corrects", "correction_reason"),
            ),
            final=Q(approved_on__isnull=False),
        )
    )
    register_chained_table(
        ChainedTable(
            Submission,
            (
                "proposal",
                "evidence",
                "route",
                "body",
                "quorum_percent",
                "majority",
                "may_keep",
                "preparers",
                "created_at",
            ),
        )
    )
    register_chained_table(
        ChainedTable(
            Step,
            (
                *("proposal", "submission", "event", "verdict", "actor", "body", "comment"),
                *("minutes_number", "minutes_date", "tally", "facts_changed", "created_at"),
            ),
        )
    )
    register_chained_table(ChainedTable(Disclosure, ("proposal", "actor", "disclosed_at", "disclosed_on", "due_on")))
    register_chained_table(
        ChainedTable(
            SubmittedDocument,
            ("submission", "record_type", "record_id", "attachment_id", "load", "title", "name", "sha256"),
        )
    )
    register_chained_table(ChainedTable(Bundle, ("source", "first_id", "last_id"), texts=("columns", "digests")))
    register_bundled_table(BundledTable(Attachment, final=Q(sealed=True)))
    register_comparison(Amendment, _amendment_against_evidence)
    PART_WORK.add(check_parts.WORK, check_parts.check_part)
    register_audit(attachments)
    register_audit(submitted_files)
    register_audit(templates)
    register_audit(subjects)
    register_audit(frozen_documents)
    register_audit(statuses)
