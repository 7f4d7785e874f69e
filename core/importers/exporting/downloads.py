"""Download responses for tables and loaded files, shared by the admin and the API."""

from contextlib import suppress
from tempfile import TemporaryFile
from typing import IO

from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from core import disk
from core.importers.exporting import export
from core.importers.files.file_store import LOADED, StoredFile
from core.importers.loading.uploads import require_reader
from core.importers.schema.tables import Table, all_tables
from core.models import Load, User
from core.validation.errors import NotAllowed, Refused, cause_of


def tables_shown_to(actor: User) -> list[Table]:
    return [table for table in all_tables() if table.is_offered(actor.installation) and table.shows(actor)]


def table_file(name: str, extension: str, actor: User, *, empty: bool, where: export.Where = ()) -> FileResponse:
    table = next((table for table in all_tables() if table.name == name), None)
    if table is None or extension not in export.CONTENT_TYPES:
        raise Http404
    if not table.shows(actor):
        raise NotAllowed(_("Your role does not allow this."))
    stream = TemporaryFile()  # noqa: SIM115 - the response closes it
    try:
        if empty:
            export.template(table, stream, extension)
        else:
            export.export(table, stream, extension, where, table.seen_by(actor))
        stream.seek(0)
    except Exception as error:
        with suppress(OSError):  # on a full disk, closing fails too
            stream.close()
        if disk.is_full(error):
            raise Refused(cause_of(error)) from error
        raise
    return _attachment(stream, f"{name}.{extension}", export.CONTENT_TYPES[extension])


def loaded_file(load: Load, actor: User) -> FileResponse:
    require_reader(actor, load)
    return stored_file(load)


def stored_file(load: StoredFile) -> FileResponse:
    """Return the file of a load or a document, for a caller that has checked who may have it."""
    if not LOADED.has(load.sha256):
        raise Http404
    name = "".join(filter(str.isprintable, load.name))
    return _attachment(LOADED.path(load.sha256).open("rb"), name, "application/octet-stream")


def _attachment(stream: IO[bytes], name: str, content_type: str) -> FileResponse:
    return FileResponse(stream, as_attachment=True, filename=name, content_type=content_type)
