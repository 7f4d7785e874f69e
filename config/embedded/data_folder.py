"""The embedded database's folder: whether our PostgreSQL can open it, and whether a server runs on it."""

import fcntl
import os
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured
from django.utils.translation import gettext as _

from config.embedded.account import MAJOR_VERSION, DatabaseUser

FOLDER_LINE, SOCKET_FOLDER_LINE = 1, 4  # of postmaster.pid, from 0
SOCKETS = Path("/tmp")  # noqa: S108 - the home's path may be too long for a socket
RELEASED_SOCKET_FOLDER = re.compile(r"fairfloat-\w+")


class DataFolder:
    """A folder that a server holds a lock on for as long as it runs.

    `postmaster.pid` cannot tell that: it is copied with the home, and outlives a killed server. The lock does neither.
    """

    def __init__(self, path: Path, account: DatabaseUser) -> None:
        self.path, self.account = path, account
        self.pid_file, self.log = path / "postmaster.pid", path / "server.log"

    def check_version(self) -> None:
        try:
            version = (self.path / "PG_VERSION").read_text(errors="replace").strip()
        except (FileNotFoundError, NotADirectoryError):
            version = ""
        if not re.fullmatch(r"[0-9.]+", version):
            message = _(
                "%(path)s is not a whole database: its PG_VERSION is missing or damaged. "
                "Check FAIRFLOAT_HOME, or restore a backup into a new one."
            )
            raise ImproperlyConfigured(message % {"path": self.path})
        if version != MAJOR_VERSION:
            message = _(
                "%(path)s was made by PostgreSQL %(version)s, and this Fairfloat has PostgreSQL %(own)s. "
                "Run “fairfloat backup” with the Fairfloat that made it, and restore that into a new FAIRFLOAT_HOME."
            )
            raise ImproperlyConfigured(message % {"path": self.path, "version": version, "own": MAJOR_VERSION})

    def is_in_use(self) -> bool:
        try:
            with self.locked():
                pass
        except BlockingIOError:
            return True
        return self._was_started_unlocked() and not self.account.run("pg_ctl", "status", "-D", self.path).returncode

    @contextmanager
    def locked(self) -> Iterator[int]:
        """Yield a handle that keeps the folder locked until every process that inherits it has ended."""
        handle = os.open(self.path, os.O_RDONLY)
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            yield handle
        finally:
            os.close(handle)

    def socket_folder(self) -> Path | None:
        """Return where the server that uses this folder listens, once it has said so."""
        return self._stated(SOCKET_FOLDER_LINE)

    def new_socket_folder(self) -> Path:
        # The server trusts whoever reaches its socket, so it listens in a private folder only.
        sockets = Path(tempfile.mkdtemp(prefix=self._socket_prefix(), dir=SOCKETS))
        self.account.own(sockets)
        return sockets

    def clear_traces(self) -> None:
        """Remove from a folder that is not in use what a killed server left, or what was copied from a running one."""
        with suppress(FileNotFoundError):
            if self._was_started_unlocked():
                return  # PostgreSQL needs the file to look for that server's orphans
            if self.pid_file.stat().st_nlink > 1 and not self._is_own_socket_folder():
                raise ImproperlyConfigured(
                    f"{self.path} shares its files with another database, through hard links. Make a real copy."
                )
            self.pid_file.unlink()
        for sockets in SOCKETS.glob(f"{self._socket_prefix()}*"):
            shutil.rmtree(sockets, ignore_errors=True)

    def _socket_prefix(self) -> str:
        """Name the folder itself, not its path, so that a copy never takes the original's sockets for its own."""
        folder = self.path.stat()
        return f"fairfloat-{folder.st_dev}-{folder.st_ino}-"

    def _is_own_socket_folder(self) -> bool:
        sockets = self.socket_folder()
        return sockets is not None and sockets.name.startswith(self._socket_prefix())

    def _was_started_unlocked(self) -> bool:
        """Say whether the last server here was started by an earlier release, which took no lock."""
        folder, sockets = self._stated(FOLDER_LINE), self.socket_folder()
        if not (folder and sockets and RELEASED_SOCKET_FOLDER.fullmatch(sockets.name)):
            return False
        return folder.exists() and folder.samefile(self.path)

    def _stated(self, line: int) -> Path | None:
        with suppress(FileNotFoundError, IndexError):
            if stated := os.fsdecode(self.pid_file.read_bytes().splitlines()[line]):
                return Path(stated)
        return None
