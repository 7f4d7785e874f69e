"""The backup archive: a ZIP whose manifest describes the database and gives the SHA-256 of every other member."""

import hashlib
import json
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import cattrs
from django.utils.translation import gettext as _

from core.validation.errors import Refused

FORMAT = 1
MANIFEST, TABLES, FILES = "manifest.json", "tables/", "files/"
CHUNK = 1 << 20
_UNREADABLE = (BadZipFile, EOFError, KeyError, ValueError, RuntimeError, zlib.error, cattrs.BaseValidationError)


@dataclass(frozen=True)
class TableDump:
    columns: list[str]
    rows: int
    sequences: dict[str, int]  # by column, the last number given out


@dataclass(frozen=True)
class Manifest:
    format: int
    version: str
    taken_at: str
    migrations: list[str]
    tables: dict[str, TableDump]
    checksums: dict[str, str]

    @property
    def migration_keys(self) -> set[tuple[str, str]]:
        return {(app, name) for app, _dot, name in (each.partition(".") for each in self.migrations)}

    @property
    def files(self) -> list[str]:
        return [name.removeprefix(FILES) for name in self.checksums if name.startswith(FILES)]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


class ArchiveWriter:
    def __init__(self, zipped: ZipFile) -> None:
        self.zipped = zipped
        self.checksums: dict[str, str] = {}

    def add(self, name: str, chunks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with self.zipped.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        self.checksums[name] = digest.hexdigest()

    def finish(self, manifest: Manifest) -> None:
        self.zipped.writestr(MANIFEST, json.dumps(asdict(manifest), indent=1))


@dataclass(frozen=True)
class ArchiveReader:
    zipped: ZipFile
    manifest: Manifest

    def chunks(self, name: str) -> Iterator[bytes]:
        with self.zipped.open(name) as member:
            while chunk := member.read(CHUNK):
                yield chunk


@contextmanager
def checked(path: Path) -> Iterator[ArchiveReader]:
    """Open an archive, having read all of it and found it whole."""
    with path.open("rb") as file:
        try:
            zipped = ZipFile(file)
            manifest = cattrs.structure(json.loads(zipped.read(MANIFEST)), Manifest)
            _verify(zipped, manifest)
        except _UNREADABLE as error:
            raise Refused(_("%(file)s is damaged, or is not a backup of Fairfloat.") % {"file": path}) from error
        yield ArchiveReader(zipped, manifest)


def _verify(zipped: ZipFile, manifest: Manifest) -> None:
    if manifest.format != FORMAT:
        raise ValueError("another format")
    members = {TABLES + name for name in manifest.tables} | {FILES + name for name in manifest.files}
    if set(zipped.namelist()) != members | {MANIFEST}:
        raise ValueError("members were added or removed")
    if any(part in ("", ".", "..") for name in manifest.files for part in name.split("/")):
        raise ValueError("a path leads out of the folder")
    for name in members:
        with zipped.open(name) as member:
            if hashlib.file_digest(member, "sha256").hexdigest() != manifest.checksums[name]:  # type: ignore[arg-type,unused-ignore]
                raise ValueError(f"{name} has changed")
