"""The tables in the hash chain, the hashes of their rows, and the chain's head."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

from django.db.models import CharField, Func, Model, Q, QuerySet

from approvals.models import Link
from core.engine import documents
from core.engine.registry import Registry

BATCH_SIZE = 2000


class Sha256(Func):
    template = "encode(sha256(convert_to(%(expressions)s, 'UTF8')), 'hex')"
    output_field = CharField()


@dataclass(frozen=True)
class ChainedTable:
    """A table whose `final` rows are all in the chain. `texts` are long fields, which count by their hash.

    The fields are part of every link already made: never rename, add or remove one.
    """

    model: type[Model]
    fields: Sequence[str]
    texts: Sequence[str] = ()
    final: Q = field(default_factory=Q)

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


CHAINED_TABLES: Registry[ChainedTable] = Registry("chained table")


def register_chained_table(source: ChainedTable) -> None:
    CHAINED_TABLES.add(source.name, source)


def chain_head() -> str:
    return Link.objects.exclude(number=None).order_by("-number").values_list("hash", flat=True).first() or ""


def _in_utc(value: Any) -> Any:
    return value.astimezone(UTC).isoformat(timespec="microseconds") if isinstance(value, datetime) else value
