"""Checks the whole database against the chain, and each figure against its evidence. Nothing here writes."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db import connection, transaction
from django.db.models import Model
from django.utils.translation import gettext as _

from approvals.models import Link
from approvals.selectors.chain import BATCH_SIZE, CHAINED_TABLES, ChainedTable
from core.engine import documents
from core.engine.registry import ListRegistry
from core.evidence import verification
from core.evidence.differences import differences, shown
from core.validation.errors import Refused

DOCUMENTS_AT_ONCE = 20


@dataclass(frozen=True)
class IntegrityFault:
    """A stored row that fails verification. It names a table and a key, since the row itself may be gone."""

    model: type[Model]
    key: object
    problem: str

    def __str__(self) -> str:
        return f"{self.model._meta.db_table} {self.key}: {self.problem}"


Audit = Callable[[], Iterator[IntegrityFault]]
AUDITS: ListRegistry[Audit] = ListRegistry("audit")


def register_audit(check: Audit) -> Audit:
    """Add a check to `verify --all`."""
    AUDITS.append(check)
    return check


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the database as of one moment, so that work which commits meanwhile does not look like tampering."""
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        yield


def all_faults() -> Iterator[IntegrityFault]:
    yield from broken_links()
    for source in CHAINED_TABLES.values():
        yield from altered_rows(source)
    for check in AUDITS:
        yield from check()


def broken_links() -> Iterator[IntegrityFault]:
    """Yield a fault for each link that does not follow from the one before.

    The hashes are worked out here, and not by the database that is under examination.
    """
    last, previous = 0, ""
    links = Link.objects.order_by("number").values_list("pk", "number", "hash", "source", "row_id", "digest", "salt")
    for pk, number, stated, *content in links.iterator(BATCH_SIZE):
        if number != last + 1 or stated != documents.digest("|".join(map(str, [previous, *content]))):
            yield IntegrityFault(Link, pk, _("The chain is broken after link %(number)s.") % {"number": last})
        last, previous = number or last, stated


def altered_rows(source: ChainedTable) -> Iterator[IntegrityFault]:
    linked = dict(Link.objects.filter(source=source.name).values_list("row_id", "digest"))
    for pk, digest in source.digests(source.rows()):
        if pk not in linked:
            yield IntegrityFault(source.model, pk, _("The row was inserted outside the chain."))
        elif linked.pop(pk) != digest:
            yield IntegrityFault(source.model, pk, _("The row was altered."))
    for pk in linked:
        yield IntegrityFault(source.model, pk, _("The row is in the chain, but was deleted or is no longer approved."))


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
