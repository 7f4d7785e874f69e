"""The tables in the hash chain, the hashes of their rows, and the chain's head."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from django.db.models import CharField, Func, Max, Min, Model, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from approvals.models import Link
from approvals.selectors.audits import EVERY_KEY, EVERYTHING, IntegrityFault, Scope, Span, TableAudit
from core.engine import documents
from core.engine.registry import Registry

BATCH_SIZE = 2000

ALTERED = _("The row was altered.")
INSERTED = _("The row was inserted outside the chain.")
DELETED = _("The row is in the chain, but was deleted or is no longer approved.")


class Sha256(Func):
    template = "encode(sha256(convert_to(%(expressions)s, 'UTF8')), 'hex')"
    output_field = CharField()


@dataclass(frozen=True)
class ChainedTable(TableAudit):
    """A table whose `final` rows are all in the chain. `texts` are long fields, which count by their hash.

    The fields are part of every link already made: never rename, add or remove one.

    A link takes more room and time than a small row. So the rows of a table that is `bundled_whole` all join the chain
    in bundles, with every column, and only those that are `final` have links too.
    """

    model: type[Model]
    fields: Sequence[str]
    texts: Sequence[str] = ()
    final: Q = field(default_factory=Q)
    bundled_whole: bool = False

    @property
    def name(self) -> str:
        return self.model._meta.label_lower

    def rows(self) -> QuerySet[Any]:
        return self.model._base_manager.filter(self.final).order_by("pk")

    def digests(self, rows: QuerySet[Any]) -> Iterator[tuple[int, str]]:
        """Yield each row's id and hash.

        It is read from the database, in a spelling that no time zone or locale changes.
        """
        names = [*self.fields, *self.texts]
        for pk, *values in rows.values_list("pk", *self.fields, *map(Sha256, self.texts)).iterator(BATCH_SIZE):
            yield pk, documents.digest(documents.dumps(dict(zip(names, map(_in_utc, values), strict=True))))

    def covered(self, scope: Scope) -> QuerySet[Any]:
        return self.rows()

    def start(self, scope: Scope) -> int | None:
        if not scope.after:
            return None
        links = Link.objects.filter(source=self.name)
        first: int | None = links.filter(number__gt=scope.after).aggregate(first=Min("row_id"))["first"]
        return first - 1 if first else links.aggregate(last=Max("row_id"))["last"]

    def faults(self, scope: Scope = EVERYTHING, span: Span = EVERY_KEY) -> Iterator[IntegrityFault]:
        linked = dict(Link.objects.filter(span.of("row_id"), source=self.name).values_list("row_id", "digest"))
        for pk, digest in self.digests(self.rows().filter(span.of("pk"))):
            if pk not in linked:
                yield IntegrityFault(self.model, pk, str(INSERTED))
            elif linked.pop(pk) != digest:
                yield IntegrityFault(self.model, pk, str(ALTERED))
        for pk in linked:
            yield IntegrityFault(self.model, pk, str(DELETED))


CHAINED_TABLES: Registry[ChainedTable] = Registry("chained table")


def register_chained_table(source: ChainedTable) -> None:
    CHAINED_TABLES.add(source.name, source)


def chain_head() -> str:
    return Link.objects.exclude(number=None).order_by("-number").values_list("hash", flat=True).first() or ""


def linked_after(number: int, model: type[Model], lookup: str = "pk") -> Q:
    """Return the condition that a row of a chained table, found by `lookup`, was linked after a link's number."""
    later = Link.objects.filter(source=model._meta.label_lower, number__gt=number)
    return Q(**{f"{lookup}__in": later.values("row_id")})


def _in_utc(value: Any) -> Any:
    return value.astimezone(UTC).isoformat(timespec="microseconds") if isinstance(value, datetime) else value
