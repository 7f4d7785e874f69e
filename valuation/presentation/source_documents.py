"""The documents behind an operation, in words and as downloads."""

from typing import Any

from django.http import FileResponse, Http404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.importers.exporting.downloads import stored_file
from core.models import User
from core.validation.errors import NotAllowed
from valuation.models import Operation
from valuation.selectors.source_documents import Origin, documents_of, may_download

ORIGINS: dict[Origin, Any] = {
    Origin.LOADED: gettext_lazy("Loaded from a file"),
    Origin.BANK: gettext_lazy("In a bank statement"),
    Origin.ATTACHED: gettext_lazy("Named by hand"),
}


def document_file(operation: Operation, load: int | None, actor: User) -> FileResponse:
    """Return the stored file of one of an operation's documents, by the id of its load, or else the first."""
    document = next((each for each in documents_of(operation) if each.load and load in (None, each.load.pk)), None)
    if document is None or document.load is None:
        raise Http404
    if not may_download(document, actor):
        raise NotAllowed(_("This file may hold more than you may see. Ask the fund for it."))
    return stored_file(document.load)
