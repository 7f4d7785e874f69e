"""Keeps the documents that operations rest on."""

from pathlib import PurePath

from django.db import transaction
from django.utils.translation import gettext as _

from core.importers.files.file_store import LOADED
from core.importers.files.sources import Source
from core.models import Load, User
from core.security.permissions import permission_to, require
from core.validation.errors import NotAllowed, Refused
from valuation.models import Operation, Portfolio, SourceDocument
from valuation.selectors.source_documents import OPERATIONS_TABLE


def keep_file(source: Source, actor: User) -> Load:
    """Store a file for good, as a load that only those who see operations know of."""
    name = PurePath(source.name).name[-255:]
    return Load.objects.create(name=name, table=OPERATIONS_TABLE, sha256=LOADED.put(source), author=actor)


def require_portfolio(portfolio: int, actor: User) -> None:
    if not Portfolio.objects.seen_by(actor).filter(pk=portfolio).exists():
        raise NotAllowed(_("Your role does not allow this."))


@transaction.atomic
def attach(operation: Operation, actor: User, title: str = "", file: Source | None = None) -> SourceDocument:
    """Name an operation's document, attach its file, or both. It changes no figure, so approved NAVs do not bar it."""
    require(actor, permission_to("change", Operation))
    require_portfolio(operation.portfolio_id, actor)
    load = keep_file(file, actor) if file else None
    if not (title := title.strip() or (load.name if load else "")):
        raise Refused(_("Name the document, or attach its file."))
    document = SourceDocument(operation=operation, title=title, load=load)
    document.save_by(actor, "")
    return document


@transaction.atomic
def detach(document: SourceDocument, actor: User, reason: str) -> None:
    """Take a document off an operation. The history keeps it, and the store keeps its file."""
    require(actor, permission_to("change", Operation))
    require_portfolio(document.operation.portfolio_id, actor)
    document.delete_by(actor, reason)
