"""Appends decisions, disclosures and figures to the hash chain. An app registers its tables in `verification`."""

import secrets
from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection
from django.db.models import Field, Model, QuerySet

from approvals.models import Bundle, Link, Proposal
from approvals.models.bundles import bundling_sql
from approvals.selectors.bundles import BUNDLED_TABLES
from approvals.selectors.chain import BATCH_SIZE, CHAINED_TABLES
from approvals.selectors.proposal_types import type_of
from core.db.lookups import among


def append(saved: Iterable[Model]) -> None:
    """Add rows of one table to the chain, in the transaction that made them final.

    It waits for nobody: see `JOINS_ON_COMMIT`.
    """
    if not (rows := list(saved)):
        return
    source = CHAINED_TABLES[rows[0]._meta.label_lower]
    stored = source.model._base_manager.filter(pk__in=among([row.pk for row in rows]))
    if source.bundled_whole:
        append_bundle(stored)
    digests = source.digests(stored.filter(source.final).order_by("pk"))
    Link.objects.bulk_create(
        (Link(source=source.name, row_id=pk, digest=digest, salt=secrets.token_hex(16)) for pk, digest in digests),
        batch_size=BATCH_SIZE,
    )


def append_bundle(rows: QuerySet[Any]) -> None:
    """Add rows of a bundled table to the chain with one query, in the transaction that made them final."""
    _bundle(rows, list(BUNDLED_TABLES[rows.model._meta.label_lower].fields.values()))


def append_subject(proposal: Proposal) -> None:
    """Add the subject of a proposal to the chain as it is approved, with its parts."""
    subject = type_of(proposal).model
    for table in BUNDLED_TABLES.values():
        if table.subject is subject:
            append_bundle(table.rows().filter(**{table.proposal: proposal}))


def append_older_rows() -> None:
    """Bundle the rows of each table or column that an upgrade has brought under the chain.

    It does so once, and notes that in the chain. So a row that was slipped in later stays outside.
    """
    noted = Bundle.objects.filter(source__in=BUNDLED_TABLES, last_id=0).values_list("source", "columns")
    done = {(source, column) for source, columns in noted for column in columns.split(",")}
    notes = []
    for table in BUNDLED_TABLES.values():
        if new := {column: each for column, each in table.fields.items() if (table.source, column) not in done}:
            _bundle(table.rows(), list(new.values()))
            notes.append(Bundle(source=table.source, columns=",".join(new), first_id=0, last_id=0))
    append(Bundle.objects.bulk_create(notes))


def _bundle(rows: QuerySet[Any], fields: Sequence["Field[Any, Any]"]) -> None:
    meta = rows.model._meta
    keys, parameters = rows.order_by().values("pk").query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(bundling_sql(fields, meta.db_table, f't."{meta.pk.column}" IN ({keys})'), parameters)
