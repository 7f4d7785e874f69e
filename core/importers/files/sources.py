"""The files of a load, and the limits on them."""

import hashlib
import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import BinaryIO, Self

from django.utils.translation import gettext as _

from core.validation.errors import Refused

MEGABYTE = 2**20
MAX_BYTES = 500 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_PUBLISHED_BYTES = 100 * MEGABYTE  # held in memory; the exchange's longest are a few megabytes
MAX_ROWS = 5_000_000
MAX_CELLS = 20_000_000
SUFFIXES = {
    ".csv",
    ".tsv",
    ".txt",
    ".xlsx",
    ".xlsm",
    ".xlsb",
    ".xls",
    ".ods",
    ".docx",
    ".html",
    ".htm",
    ".json",
    ".xml",
}


class BadFile(Refused):
    def __init__(self, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.row = row


@dataclass(frozen=True)
class Source:
    """A file that can be read more than once, so that it never has to be held in memory."""

    name: str
    open: Callable[[], BinaryIO]

    @classmethod
    def of_bytes(cls, name: str, content: bytes) -> Self:
        return cls(name, partial(io.BytesIO, content))

    @classmethod
    def of_paths(cls, paths: Iterable[Path]) -> list[Self]:
        """The files named, and the table files within the folders named."""
        files = {file.resolve(): file for path in paths for file in _files_at(path)}
        return [cls(str(file), partial(_open, file)) for file in files.values()]

    @cached_property
    def sha256(self) -> str:
        with self.open() as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()  # type: ignore[arg-type]


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise BadFile(_("The file is over %(limit)s MB. Split it.") % {"limit": MAX_BYTES // MEGABYTE})


def _open(file: Path) -> BinaryIO:
    return file.open("rb")


def _files_at(path: Path) -> Iterator[Path]:
    try:
        if path.is_file():
            yield path
        elif not path.is_dir():
            raise Refused(_("%(path)s: there is no such file or folder.") % {"path": path})
        elif files := sorted(file for file in path.rglob("*") if _is_table_file(file, path)):
            yield from files
        else:
            raise Refused(_("%(path)s: this folder has no CSV, Excel, Word, HTML, JSON or XML files.") % {"path": path})
    except OSError as error:
        raise Refused(f"{path}: {error.strerror}") from error


def _is_table_file(file: Path, folder: Path) -> bool:
    is_hidden = any(name.startswith((".", "~$")) for name in file.relative_to(folder).parts)
    return not is_hidden and file.suffix.lower() in SUFFIXES and file.is_file()
