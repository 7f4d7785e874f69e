"""Verifies approved coefficients against their evidence and the hash chain."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from approvals.selectors.chain import ALTERED, ChainedTable, register_chained_table
from approvals.selectors.chain_checks import (
    DOCUMENTS_AT_ONCE,
    IntegrityFault,
    audit_of,
    compared,
    mismatches,
    register_audit,
    unequal,
)
from approvals.selectors.subject_checks import proposal_within, register_comparison, unlike
from approvals.verification import retirement_against_evidence, version_against_evidence
from approvals.workflows import retirements
from core.engine import documents
from core.evidence.formats import register_format
from freefloat.engine.evidence import FORMAT, PACKED_FORMAT, Evidence, evidence_from_facts
from freefloat.engine.packing import PackedEvidence, from_document, packed
from freefloat.models import Assessment, Coefficient, MethodologyVersion, Retirement


@audit_of(Coefficient, partial(proposal_within, key="assessment__proposal"))
def coefficients(rows: QuerySet[Coefficient]) -> Iterator[IntegrityFault]:
    """Yield a fault for each approved coefficient that differs from its evidence."""
    approved_here = rows.exclude(assessment__proposal__submission=None)
    for row in approved_here.select_related("assessment__proposal__submission__evidence").iterator(DOCUMENTS_AT_ONCE):
        yield from compared(row, _against_evidence, row)


def _against_evidence(row: Coefficient) -> Iterator[IntegrityFault]:
    evidence = from_document(row.evidence_file().document)
    result, previous = evidence.result, evidence.facts.previous
    return mismatches(
        row,
        value=previous.coefficient if row.kept and previous else result.coefficient,
        calculated=result.coefficient,
        total=result.total,
        free=result.free,
        excluded=dict(result.excluded),
    )


def _assessment_against_evidence(row: Assessment, document: str) -> Iterator[IntegrityFault]:
    evidence = from_document(document)
    facts, calculation = evidence.facts, row.calculation
    yield from unlike(
        row,
        {"security": facts.security, "methodology": evidence.methodology},
        {"security": row.security, "methodology": row.version.methodology},
    )
    yield from mismatches(row, date=facts.date)
    yield from mismatches(row.version, number=evidence.version)
    yield from mismatches(calculation, coefficient=evidence.result.coefficient)
    if not documents.still_says(document, calculation.document):  # submitting adds the source documents
        yield IntegrityFault(type(calculation), calculation.pk, str(ALTERED))
    judged = list(row.judgements.values_list("deduct", "reason"))
    for holder, decision in facts.decisions.items():
        # The judgements on duplicates of one holder are added up, and their reasons joined.
        parts = [deduct for deduct, reason in judged if f"; {reason}; " in f"; {decision.reason}; "]
        if (decision.deduct, decision.reason) not in judged and len(parts) < 2:
            yield from unequal(row, {holder: parts}, {holder: [decision.deduct]})


def _recalculated(old: Evidence | PackedEvidence) -> Evidence:
    new = evidence_from_facts(old.facts, old.rules, old.methodology, old.version)
    return replace(new, source_documents=old.source_documents)


def register() -> None:
    """Register the format of a coefficient's evidence, its place in the hash chain, and its audit."""
    register_format(FORMAT, _("Free-float coefficient"), Evidence, _recalculated)
    register_format(PACKED_FORMAT, _("Free-float coefficient"), PackedEvidence, lambda old: packed(_recalculated(old)))
    register_format(retirements.FORMAT, _("Use of a methodology"), dict[str, Any])
    register_chained_table(
        ChainedTable(
            Coefficient,
            (
                *("assessment", "security", "methodology", "value", "kept", "approved_on", "original", "stands_from"),
                *("calculated", "total", "free", "excluded"),
            ),
        )
    )
    register_comparison(Assessment, _assessment_against_evidence)
    register_comparison(MethodologyVersion, version_against_evidence)
    register_comparison(Retirement, retirement_against_evidence)
    register_audit(coefficients)
