"""Reads an uploaded statement of net assets, for the admin and the API alike."""

from datetime import date
from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from core.importers import Remark, Source, load
from core.importers.files.sources import MEGABYTE
from core.importers.layouts.plan import LayoutPlan
from core.models import User
from core.validation.errors import Refused
from valuation.importers.reconciliation.statement import StatementFile
from valuation.models import Portfolio, Reconciliation, Sender
from valuation.services.reconciliation.reconciliations import check_upload, store_statement

MAX_BYTES = 5 * MEGABYTE


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise Refused(_("A statement's file may be at most %(limit)s MB.") % {"limit": MAX_BYTES // MEGABYTE})


@transaction.atomic
def receive(
    portfolio: Portfolio, day: date, sender: Sender, source: Source, actor: User, layouts: LayoutPlan | None = None
) -> tuple[Reconciliation, list[Remark]]:
    """Read and store a statement, and return it with the warnings about its file.

    It replaces the sender's last one, unless its lines are the same.
    """
    check_upload(portfolio, day, sender, actor)
    with source.open() as stream:
        content = stream.read(MAX_BYTES + 1)
    check_size(len(content))
    name, table = PurePath(source.name).name[-255:], StatementFile(day)
    given = {"portfolio": portfolio.code, "date": day.isoformat()}
    report = load([Source.of_bytes(name, content)], actor, given=given, only=table, layouts=layouts)
    report.raise_faults()
    if not table.entries:
        raise Refused(_("There are no rows under the header."))
    layout = next((tally.layout for tally in report.tallies if tally.layout), None)
    stored = store_statement(
        portfolio, day, sender, actor, name=name, content=content, entries=table.entries, layout=layout
    )
    return stored, report.warnings


def source_of(file: UploadedFile) -> Source:
    """Read just enough of an upload for `receive` to tell whether it is too long."""
    return Source.of_bytes(str(file.name), file.read(MAX_BYTES + 1))
