"""Checks the whole database against the chain, and each figure against its evidence. Nothing here writes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db import connection, transaction
from django.db.models import Model, Q, QuerySet
from django.utils.translation import gettext as _

from approvals.models import Link
from approvals.selectors.audits import EVERY_KEY, EVERYTHING, Scope, Span, TableAudit
from approvals.selectors.audits import IntegrityFault as IntegrityFault
from approvals.selectors.bundles import BUNDLED_TABLES
from approvals.selectors.chain import BATCH_SIZE, CHAINED_TABLES, ChainedTable, linked_after
from core.engine import documents
from core.engine.registry import ListRegistry
from core.evidence import verification
from core.evidence.differences import differences, shown
from core.models.document_field import DamagedDocument
from core.validation.errors import Refused

DOCUMENTS_AT_ONCE = 20

Audit = Callable[[], Iterator[IntegrityFault]]
Check = Callable[[QuerySet[Any]], Iterator[IntegrityFault]]
AUDITS: ListRegistry[Audit] = ListRegistry("audit")


def register_audit(check: Audit) -> Audit:
    """Add a check to `verify --all`. One that is not made by `audit_of` always runs whole, as one part."""
    AUDITS.append(check)
    return check


@dataclass(frozen=True)
class RowAudit(TableAudit):
    """A check of each row of a table. See `audit_of`."""

    check: Check
    model: type[Model]
    within: Callable[[Scope], Q]
    rows_in_a_part: int

    @property
    def name(self) -> str:
        return f"{self.check.__module__}.{self.check.__name__} of {self.model._meta.label_lower}"

    def covered(self, scope: Scope) -> QuerySet[Any]:
        return self.model._base_manager.filter(self.within(scope))

    def faults(self, scope: Scope = EVERYTHING, span: Span = EVERY_KEY) -> Iterator[IntegrityFault]:
        return self.check(self.covered(scope).filter(span.of("pk")).order_by("pk"))


def audit_of(
    model: type[Model], within: Callable[[Scope], Q], rows_in_a_part: int = 500
) -> Callable[[Check], RowAudit]:
    """Make an audit of a function that checks some rows of a table. `within` selects those that a scope covers."""
    return lambda check: RowAudit(check, model, within, rows_in_a_part)


def dated_by(lookup: str, chained: type[Model]) -> Callable[[Scope], Q]:
    """Return a `within` for the rows of a chained table, given the lookup of their date."""

    def within(scope: Scope) -> Q:
        dated = scope.dated(lookup) if scope.is_dated else Q()
        return dated & (_chained_after(scope, chained) if scope.after else Q())

    return within


def _chained_after(scope: Scope, model: type[Model]) -> Q:
    name = model._meta.label_lower
    if CHAINED_TABLES[name].bundled_whole:
        return Span(BUNDLED_TABLES[name].start(scope)).of("pk")
    return linked_after(scope.after, model)


class LinkAudit(TableAudit):
    """The check that each link follows from the one before.

    The hashes are worked out here, and not by the database that is under examination. No scope narrows it, or
    the hash of a signed head could be moved to a later link.
    """

    key = "number"
    rows_in_a_part = 100_000

    @property
    def name(self) -> str:
        return "links"

    def covered(self, scope: Scope) -> QuerySet[Link]:
        return Link.objects.exclude(number=None)

    def faults(self, scope: Scope = EVERYTHING, span: Span = EVERY_KEY) -> Iterator[IntegrityFault]:
        last, previous = span.after or 0, ""
        if last:
            previous = Link.objects.filter(number=last).values_list("hash", flat=True).first() or ""
        unjoined = Q(number=None) if span.last is None and span.after is not None else Q()
        links = Link.objects.filter(span.of("number") | unjoined).order_by("number")
        fields = ("pk", "number", "hash", "source", "row_id", "digest", "salt")
        for pk, number, stated, *content in links.values_list(*fields).iterator(BATCH_SIZE):
            if number != last + 1 or stated != documents.digest("|".join(map(str, [previous, *content]))):
                yield IntegrityFault(Link, pk, _("The chain is broken after link %(number)s.") % {"number": last})
            last, previous = number or last, stated


LINKS = LinkAudit()


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the database as of one moment, so that work which commits meanwhile does not look like tampering."""
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


def all_audits() -> list[Audit]:
    return [LINKS, *CHAINED_TABLES.values(), *BUNDLED_TABLES.values(), *AUDITS]


def all_faults() -> Iterator[IntegrityFault]:
    for audit in all_audits():
        yield from audit()


def broken_links() -> Iterator[IntegrityFault]:
    return LINKS()


def altered_rows(source: ChainedTable) -> Iterator[IntegrityFault]:
    return source()


def recalculated(
    row: Model, document: str, compare: Callable[[Any], Iterator[IntegrityFault]] | None = None
) -> list[IntegrityFault]:
    """Return the faults of a row's document, and those that `compare` finds between it and the row."""
    try:
        checked = verification.check(document)
    except Refused as refusal:
        return [IntegrityFault(type(row), row.pk, str(refusal))]
    found = [IntegrityFault(type(row), row.pk, problem) for problem in checked.problems]
    return [*found, *(compared(row, compare, checked.evidence) if compare else ())]


def compared(row: Model, compare: Callable[[Any], Iterator[IntegrityFault]], given: Any) -> list[IntegrityFault]:
    """Return the faults that `compare` finds.

    A forged row may point at evidence of another shape, or at none, and that must not end the audit.
    """
    try:
        return list(compare(given))
    except DamagedDocument as damage:
        return [IntegrityFault(type(row), row.pk, str(damage))]
    except Exception:
        return [IntegrityFault(type(row), row.pk, _("Its evidence is missing, or is that of another figure."))]


def mismatches(row: Model, **expected: Any) -> Iterator[IntegrityFault]:
    """Yield a fault for each attribute of a row that differs from what its evidence says."""
    return unequal(row, {name: getattr(row, name) for name in expected}, expected)


def unequal(row: Model, stored: dict[str, Any], expected: dict[str, Any]) -> Iterator[IntegrityFault]:
    for each in differences(documents.to_data(stored), documents.to_data(expected)):
        figures = {"path": each.path.removeprefix("$."), "stored": shown(each.stated), "found": shown(each.found)}
        yield IntegrityFault(
            type(row), row.pk, _("%(path)s: stored %(stored)s, but its evidence gives %(found)s") % figures
        )
