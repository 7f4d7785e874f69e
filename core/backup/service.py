"""Backs up and restores an installation."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import DatabaseError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from core.backup import archive, database, files
from core.backup.archive import FORMAT, TABLES, ArchiveWriter, Manifest, TableDump
from core.db import schema
from core.disk import is_full, whole_file
from core.models import User
from core.validation.errors import Refused, cause_of
from fairfloat.version import VERSION

Progress = Callable[[int, int], None]  # is told how many rows of how many are done


def back_up(path: Path, *, progress: Progress | None = None) -> Manifest:
    """Write a backup, and return its manifest.

    The archive gets its name only once it is whole on the disk, and only its owner may read it.
    """
    with _failures_refused():
        if path.exists():
            raise Refused(_("%(file)s exists already. Choose a new name.") % {"file": path})
        with whole_file(path, replace=False) as file, ZipFile(file, "w", ZIP_DEFLATED) as zipped:
            return _write(ArchiveWriter(zipped), progress)


def restore(path: Path, *, check_only: bool = False, progress: Progress | None = None) -> Manifest:
    """Fill an empty installation from a backup of this version or an earlier one, in one transaction."""
    with _failures_refused(), archive.checked(path) as reader, ExitStack() as until_committed:
        manifest = reader.manifest
        _require_not_newer(manifest)
        if check_only:
            return manifest
        database.connect_without_migrating()
        with transaction.atomic():
            _prepare_tables(manifest)
            _require_no_other_files(manifest)
            until_committed.enter_context(files.unpacked(reader))
            with database.emptied(manifest.tables):
                for name, table in _each_table(manifest.tables, progress):
                    database.write(name, table, reader.chunks(TABLES + name))
            schema.bring_up_to_date()
    return manifest


def _each_table(tables: dict[str, TableDump], progress: Progress | None) -> Iterator[tuple[str, TableDump]]:
    done, rows = 0, sum(table.rows for table in tables.values())
    for name, table in tables.items():
        if progress:
            progress(done, rows)
        yield name, table
        done += table.rows


def _write(writer: ArchiveWriter, progress: Progress | None) -> Manifest:
    with database.snapshot():
        taken_at, migrations = timezone.localtime().isoformat(timespec="seconds"), database.migrations()
        tables = {name: database.describe(name, columns) for name, columns in database.columns_by_table().items()}
        for name, table in _each_table(tables, progress):
            # A COPY that is left suspended keeps the connection's lock, and the rollback would wait for ever.
            with closing(database.read(name, table)) as rows:
                writer.add(TABLES + name, rows)
    files.pack(writer)  # after the rows, so that every file which they name is there
    manifest = Manifest(FORMAT, VERSION, taken_at, migrations, tables, writer.checksums)
    writer.finish(manifest)
    return manifest


def _require_not_newer(manifest: Manifest) -> None:
    """Refuse a backup of a later version.

    Even with the same tables, a later version may have stored jobs and evidence that this one cannot read.
    """
    is_later = _numbers(manifest.version) > _numbers(VERSION)
    if is_later or not manifest.migration_keys <= database.known_migrations():
        message = _(
            "The backup was made by a newer Fairfloat (%(version)s) than this one (%(ours)s). "
            "Install that version or a later one, and restore it there."
        )
        raise Refused(message % {"version": manifest.version, "ours": VERSION})


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]+", version)[:3]]


def _prepare_tables(manifest: Manifest) -> None:
    """Give the database the tables that the backup was taken from, unless it holds data of its own."""
    if database.columns_by_table():
        _require_empty()
        if manifest.migrations != database.migrations():
            database.drop_tables()
    if not database.columns_by_table():
        schema.build(manifest.migration_keys)
    if {name: table.columns for name, table in manifest.tables.items()} != database.columns_by_table():
        message = _(
            "The backup has other tables than Fairfloat %(version)s creates. "
            "Undo what was changed by hand in its database, and back it up again."
        )
        raise Refused(message % {"version": manifest.version})


def _require_empty() -> None:
    refusal = Refused(_("This database holds data of its own. Restore into a new database or a new FAIRFLOAT_HOME."))
    # Users come first, so that a working installation is refused without locking it.
    if User._meta.db_table not in database.columns_by_table() or User.objects.exists():
        raise refusal
    if schema.is_behind():
        schema.bring_up_to_date()  # only today's tables can be compared with what ships today
    if database.has_foreign_tables() or database.holds_more_than_defaults(database.columns_by_table()):
        raise refusal


def _require_no_other_files(manifest: Manifest) -> None:
    # The backup's own files may be there: the home stays the same when its database moves to a server.
    if set(files.kept()) - set(manifest.files):
        message = _("%(folder)s holds files that are not in the backup. Restore into a new FAIRFLOAT_HOME.")
        raise Refused(message % {"folder": settings.MEDIA_ROOT})


@contextmanager
def _failures_refused() -> Iterator[None]:
    try:
        yield
    except (OSError, DatabaseError) as error:
        cause = cause_of(error) if is_full(error) or isinstance(error, DatabaseError) else error
        raise Refused(_("Nothing was saved: %(cause)s") % {"cause": cause}) from error
