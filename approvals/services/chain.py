"""Appends decisions, disclosures and figures to the hash chain. An app registers its tables in `verification`."""

import secrets
from collections.abc import Iterable

from django.db.models import Model

from approvals.models import Link
from approvals.selectors.chain import BATCH_SIZE, CHAINED_TABLES


def append(saved: Iterable[Model]) -> None:
    """Add rows of one table to the chain, in the transaction that made them final.

    It waits for nobody: see `JOINS_ON_COMMIT`.
    """
    if not (rows := list(saved)):
        return
    source = CHAINED_TABLES[rows[0]._meta.label_lower]
    digests = source.digests(source.rows().filter(pk__in=[row.pk for row in rows]))
    Link.objects.bulk_create(
        (Link(source=source.name, row_id=pk, digest=digest, salt=secrets.token_hex(16)) for pk, digest in digests),
        batch_size=BATCH_SIZE,
    )
