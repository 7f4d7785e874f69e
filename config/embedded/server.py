"""One PostgreSQL server for all the processes that share a home. The first starts it and the last stops it."""

import atexit
import fcntl
import shlex
import tempfile
from contextlib import suppress
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

from config import home as home_folder
from config.embedded.account import DatabaseUser
from config.embedded.locks import exclusively, is_held, open_lock

NAME = "fairfloat"
SOCKET_FOLDER_LINE = 4  # of postmaster.pid, from 0


class Server:
    def __init__(self, home: Path, *, durable: bool = True) -> None:
        home_folder.create(home)
        self.durable = durable
        self.data = home / "postgres"
        self.control_lock = home / "control.lock"
        self.users_lock = home / "users.lock"
        with exclusively(self.control_lock):
            self.account = DatabaseUser(home)

    def join(self) -> None:
        with exclusively(self.control_lock):
            if not self.data.exists():
                self._create()
            if not self._is_running():
                self._start()
            self.socket_folder = Path((self.data / "postmaster.pid").read_text().splitlines()[SOCKET_FOLDER_LINE])
            # The system drops this lock even if the process is killed, so it is a true count of users.
            self._membership = open_lock(self.users_lock)
            fcntl.flock(self._membership, fcntl.LOCK_SH)
        atexit.register(self.leave)

    def leave(self) -> None:
        self._membership.close()
        with suppress(FileNotFoundError), exclusively(self.control_lock):
            if not is_held(self.users_lock):
                self.account.run("pg_ctl", "stop", "--pgdata", self.data, "--mode", "fast")
                with suppress(OSError):
                    self.socket_folder.rmdir()

    def _create(self) -> None:
        draft = Path(tempfile.mkdtemp(prefix="postgres-draft-", dir=self.data.parent))
        self.account.own(draft)
        # The builtin C.UTF-8 locale is the one that folds Cyrillic case on every system.
        locale = ("--encoding=UTF8", "--locale-provider=builtin", "--builtin-locale=C.UTF-8")
        no_sync = () if self.durable else ("--no-sync",)
        self._run("initdb", "--pgdata", draft, "--username", NAME, "--auth=trust", *locale, *no_sync)
        self._run("postgres", "--single", "-D", draft, "postgres", stdin=f"CREATE DATABASE {NAME}")
        draft.rename(self.data)

    def _is_running(self) -> bool:
        return self.account.run("pg_ctl", "status", "--pgdata", self.data).returncode == 0

    def _start(self) -> None:
        # The server trusts whoever reaches its socket, so it listens in a private folder only.
        # That folder is not in the home, whose path may be too long for a socket.
        sockets = Path(tempfile.mkdtemp(prefix="fairfloat-", dir="/tmp"))
        self.account.own(sockets)
        options = shlex.join(["-h", "", "-k", str(sockets), "-c", f"fsync={self.durable}"])
        self._run("pg_ctl", "start", "--pgdata", self.data, "--log", self.data / "server.log", "--options", options)

    def _run(self, program: str, *arguments: str | Path, stdin: str = "") -> None:
        done = self.account.run(program, *arguments, stdin=stdin)
        if done.returncode:
            raise ImproperlyConfigured(f"the embedded database in {self.data} did not start: {done.stderr.strip()}")
