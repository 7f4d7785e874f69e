"""How fair values, net asset values and limits are verified."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from approvals.selectors.audits import Scope
from approvals.selectors.bundles import BundledTable, register_bundled_table
from approvals.selectors.chain import ChainedTable, register_chained_table
from approvals.selectors.chain_checks import (
    DOCUMENTS_AT_ONCE,
    IntegrityFault,
    audit_of,
    compared,
    dated_by,
    mismatches,
    recalculated,
    register_audit,
    unequal,
)
from approvals.selectors.subject_checks import proposal_within, register_comparison, unlike
from approvals.verification import version_against_evidence
from core.engine import documents
from core.evidence.formats import register_format
from core.models.document_field import is_packed
from valuation.engine.control import limit_evidence
from valuation.engine.fair_value import evidence as prices
from valuation.engine.nav import evidence as nav
from valuation.models import (
    Appraisal,
    ExpertInput,
    Limit,
    LimitCheck,
    Nav,
    OpeningBalance,
    Operation,
    PolicyVersion,
    Valuation,
    ValuationRun,
)
from valuation.models.control.limit_checks import Occasion
from valuation.selectors.control.limit_checks import terms_digest
from valuation.workflows.control import limits
from valuation.workflows.fair_value import judgements

_APPROVED = Q(proposal__approved_on__isnull=False)
_SEALED = Q(seal__isnull=False)
# What the triggers of `valuation.models.nav` may let change in a row that an approved NAV has used.
_OPEN_AFTER_SEALING: dict[Any, tuple[str, ...]] = {
    Operation: ("note", "load", "reversed_at", "paid", "returned", "registered"),
    OpeningBalance: ("note", "load", "reversed_at", "paid", "returned"),
}


def register() -> None:
    """Register the app's evidence formats, its tables in the hash chain, and their audits."""
    register_format(prices.FORMAT, _("Fair value"), prices.Evidence, _recalculated)
    register_format(nav.FORMAT, _("Net asset value"), nav.NavEvidence, _recalculated)
    register_format(judgements.FORMAT, _("Expert input or appraisal"), dict[str, Any])
    register_format(limits.FORMAT, _("Limit"), dict[str, Any])
    register_format(limit_evidence.FORMAT, _("Check of limits"), limit_evidence.LimitEvidence, _recalculated)

    register_chained_table(ChainedTable(ValuationRun, ("date", "version", "whole"), texts=("rules", "market")))
    register_chained_table(
        ChainedTable(
            Valuation,
            (
                *("run", "security", "date", "number", "type", "level", "value", "currency"),
                *("failed_adequacy", "impaired", "warned", "digest", "actor", "created_at"),
            ),
            texts=("result_document",),
            final=~is_packed("result_document"),
            bundled_whole=True,
        )
    )
    register_chained_table(
        ChainedTable(
            Nav,
            (
                *("proposal", "portfolio", "date", "version", "assets", "liabilities", "value"),
                *("problems", "struck_at", "valuations"),
            ),
            texts=("document",),
            final=_APPROVED,
        )
    )
    register_chained_table(
        ChainedTable(
            Limit,
            (
                *("proposal", "code", "name", "date", "until", "portfolio", "kind", "assets", "per", "of"),
                *("min", "max", "rating_groups", "currencies", "except_currencies", "countries", "except_countries"),
                *("listing_levels", "issuer_kinds", "active_cure_days", "passive_cure_days", "basis"),
            ),
            final=_APPROVED,
        )
    )
    register_chained_table(
        ChainedTable(LimitCheck, ("nav", "occasion", "evidence", "terms_digest", "breached", "unchecked", "created_at"))
    )

    for model, open_columns in _OPEN_AFTER_SEALING.items():
        register_bundled_table(BundledTable(model, final=_SEALED, left_out=open_columns))

    for entry in (ExpertInput, Appraisal, Limit):
        register_comparison(entry, _entry_against_evidence)
    register_comparison(PolicyVersion, _rules_against_evidence)
    register_comparison(Nav, _struck_against_evidence)

    register_audit(fair_values)
    register_audit(net_asset_values)
    register_audit(sealed_operations)
    register_audit(sealed_balances)
    register_audit(limit_checks)


def _recalculated(old: nav.NavEvidence | prices.Evidence | limit_evidence.LimitEvidence) -> Any:
    return replace(old, result=old.recalculated())  # type: ignore[arg-type]


@audit_of(Valuation, dated_by("date", Valuation))
def fair_values(rows: QuerySet[Valuation]) -> Iterator[IntegrityFault]:
    """Recalculate each stored fair value, and yield whatever differs from its row."""
    for run in ValuationRun.objects.filter(pk__in=rows.values("run")).iterator(DOCUMENTS_AT_ONCE):
        for row in rows.filter(run=run).exclude(digest="", facts_document="").iterator(DOCUMENTS_AT_ONCE):
            row.run = run
            yield from compared(row, _fair_value, row)


def _fair_value(row: Valuation) -> Iterator[IntegrityFault]:
    yield from recalculated(row, row.document, partial(_fair_value_against_evidence, row))


@audit_of(Nav, dated_by("date", Nav), rows_in_a_part=100)
def net_asset_values(rows: QuerySet[Nav]) -> Iterator[IntegrityFault]:
    """Compare each approved NAV with its evidence, which was recalculated as a submitted document."""
    for row in rows.filter(_APPROVED).select_related("proposal").iterator(DOCUMENTS_AT_ONCE):
        yield from compared(row, _nav_against_evidence, row)


@audit_of(LimitCheck, dated_by("nav__date", LimitCheck), rows_in_a_part=100)
def limit_checks(rows: QuerySet[LimitCheck]) -> Iterator[IntegrityFault]:
    """Compare each check of limits with its evidence, which was recalculated as a frozen document."""
    light = rows.select_related("evidence", "nav").defer("nav__document", "nav__valuations")
    for row in light.iterator(DOCUMENTS_AT_ONCE):
        yield from compared(row, _check_against_evidence, row)


def _open_columns(rows: QuerySet[Any]) -> Iterator[IntegrityFault]:
    """Compare what may change in sealed rows with their last versions in the history, which is in the chain."""
    names = _OPEN_AFTER_SEALING[rows.model]
    versions = rows.model.history.filter(id__in=rows.values("pk")).order_by("id", "-history_id").distinct("id")
    recorded = {pk: values for pk, *values in versions.values_list("id", *names)}
    for pk, *values in rows.values_list("pk", *names):
        if recorded.get(pk, values) != values:
            yield IntegrityFault(rows.model, pk, str(_("The row is not as its history last recorded it.")))


def _sealed(scope: Scope) -> Q:
    return _SEALED & proposal_within(scope, "seal__nav__proposal")


sealed_operations = audit_of(Operation, _sealed, rows_in_a_part=10_000)(_open_columns)
sealed_balances = audit_of(OpeningBalance, _sealed, rows_in_a_part=10_000)(_open_columns)


def _entry_against_evidence(row: Any, document: str) -> Iterator[IntegrityFault]:
    return unlike(row, json.loads(document), row.stated())


def _rules_against_evidence(row: PolicyVersion, document: str) -> Iterator[IntegrityFault]:
    yield from version_against_evidence(row, document)
    yield from mismatches(row, approved_elsewhere=json.loads(document)["options"].get("approved_elsewhere", False))


def _struck_against_evidence(row: Nav, document: str) -> Iterator[IntegrityFault]:
    return unequal(row, {"document": documents.digest(row.document)}, {"document": documents.digest(document)})


def _check_against_evidence(row: LimitCheck) -> Iterator[IntegrityFault]:
    checked = row.checked
    yield from mismatches(
        row, terms_digest=terms_digest(checked.limits), breached=checked.breached, unchecked=checked.unchecked
    )
    yield from unequal(row, {"date": row.nav.date}, {"date": checked.date})
    if row.occasion == Occasion.APPROVED:
        yield from unequal(row, {"assets": row.nav.assets}, {"assets": checked.assets.total})


def _fair_value_against_evidence(row: Valuation, evidence: prices.Evidence) -> Iterator[IntegrityFault]:
    result = evidence.result
    return mismatches(
        row,
        digest=documents.digest(row.document),
        date=evidence.market.date,
        value=result.value,
        type=result.type or "",
        level=result.type.level if result.type else None,
    )


def _nav_against_evidence(row: Nav) -> Iterator[IntegrityFault]:
    result = row.evidence.result
    if row.proposal.submission_id is None:
        yield IntegrityFault(Nav, row.pk, str(_("Its evidence is missing, or is that of another figure.")))
    yield from mismatches(
        row, date=row.evidence.market.date, assets=result.assets, liabilities=result.liabilities, value=result.nav
    )
