import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib.metadata import version
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.management import call_command
from django.db import DatabaseError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from core.backup import archive, database, files
from core.backup.archive import FORMAT, TABLES, Manifest, Writer
from core.errors import Refused
from core.models import User


def back_up(path: Path) -> Manifest:
    """The archive gets its name only once it is whole on the disk, and only its owner may read it."""
    with _failures_refused():
        if path.exists():
            raise Refused(_("%(file)s exists already. Choose a new name.") % {"file": path})
        handle, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.")
        try:
            with os.fdopen(handle, "wb") as file:
                with ZipFile(file, "w", ZIP_DEFLATED) as zipped:
                    manifest = _write(Writer(zipped))
                file.flush()
                os.fsync(handle)
            Path(draft).rename(path)
        finally:
            Path(draft).unlink(missing_ok=True)
    return manifest


def restore(path: Path, *, check_only: bool = False) -> Manifest:
    """Fill an empty installation, in one transaction."""
    with _failures_refused(), archive.checked(path) as reader, ExitStack() as until_committed:
        manifest = reader.manifest
        if check_only:
            return manifest
        with transaction.atomic():
            if not database.columns_by_table():
                call_command("migrate", interactive=False, verbosity=0, skip_checks=True)
            _require_same_schema(manifest)
            _require_empty(manifest)
            until_committed.enter_context(files.unpacked(reader))
            with database.emptied(manifest.tables):
                for name, table in manifest.tables.items():
                    database.write(name, table, reader.chunks(TABLES + name))
    return manifest


def _write(writer: Writer) -> Manifest:
    with database.snapshot():
        taken_at, migrations = timezone.localtime().isoformat(timespec="seconds"), database.migrations()
        tables = {name: database.describe(name, columns) for name, columns in database.columns_by_table().items()}
        for name, table in tables.items():
            writer.add(TABLES + name, database.read(name, table))
    files.pack(writer)  # after the rows, so that every file which they name is there
    manifest = Manifest(FORMAT, version("fairfloat"), taken_at, migrations, tables, writer.checksums)
    writer.finish(manifest)
    return manifest


def _require_same_schema(manifest: Manifest) -> None:
    columns = {name: table.columns for name, table in manifest.tables.items()}
    if (manifest.migrations, columns) != (database.migrations(), database.columns_by_table()):
        message = _(
            "The backup has other tables than this database. Restore it with Fairfloat %(version)s, then upgrade."
        )
        raise Refused(message % {"version": manifest.version})


def _require_empty(manifest: Manifest) -> None:
    # Users come first, so that a working installation is refused without locking it.
    if User.objects.exists() or database.holds_more_than_ships(manifest.tables):
        raise Refused(_("This database holds data of its own. Restore into a new database or a new FAIRFLOAT_HOME."))
    # The backup's own files may be there: the home stays the same when its database moves to a server.
    if set(files.kept()) - set(manifest.files):
        message = _("%(folder)s holds files that are not in the backup. Restore into a new FAIRFLOAT_HOME.")
        raise Refused(message % {"folder": settings.MEDIA_ROOT})


@contextmanager
def _failures_refused() -> Iterator[None]:
    try:
        yield
    except (OSError, DatabaseError) as error:
        raise Refused(_("Nothing was saved: %(cause)s") % {"cause": error}) from error
