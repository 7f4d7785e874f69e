"""Servers in a temporary folder and on free loopback ports. Each is ended by its own process id."""

import os
import random
import secrets
import shlex
import signal
import socket
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import psycopg
import redis

from config.embedded.account import DatabaseUser

ROOT = Path(__file__).parents[2]
LIMIT = 180  # seconds; only a failing test waits that long


def eventually(condition, what):
    deadline = time.monotonic() + LIMIT
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Waited in vain for {what}"
        time.sleep(0.1)
    return result


def free_port():
    """Below the ports that outgoing connections take, so that it is still free when a server comes back."""
    for port in random.SystemRandom().sample(range(20_000, 32_000), 100):
        with suppress(OSError), socket.socket() as trial:
            trial.bind(("127.0.0.1", port))
            return port
    raise OSError("There is no free port")


class Process:
    def __init__(self, log, command, environment=None, **options):
        self.log, self.command = log, [str(word) for word in command]
        self.options = {"env": environment, "cwd": ROOT, "start_new_session": True, **options}
        self.running = None

    def start(self):
        if self.running is None:
            with self.log.open("a") as log:
                streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
                self.running = subprocess.Popen(self.command, **streams, **self.options)
        return self

    def is_alive(self):
        return self.running.poll() is None

    def signal(self, number):
        self.running.send_signal(number)

    def kill(self):
        """With its children, and with no chance to tidy up."""
        if self.running:
            with suppress(ProcessLookupError):
                os.killpg(self.running.pid, signal.SIGKILL)
            self.running.wait()
            self.running = None


class Redis(Process):
    """It keeps nothing on disk, so it comes back empty."""

    def __init__(self, folder):
        port, password = free_port(), secrets.token_hex()
        flags = ["--bind", "127.0.0.1", "--port", port, "--requirepass", password, "--save", "", "--dir", folder]
        super().__init__(folder / "redis.log", ["redis-server", *flags])
        self.url = f"redis://:{password}@127.0.0.1:{port}/0"
        self.client = redis.Redis.from_url(self.url, socket_timeout=LIMIT)

    def start(self):
        super().start()
        self.signal(signal.SIGCONT)
        eventually(self._answers, "Redis")
        return self

    def queued(self):
        return self.client.llen("celery")

    def _answers(self):
        assert self.is_alive(), self.log.read_text()
        with suppress(redis.ConnectionError):
            return self.client.ping()


class Postgres:
    """The embedded database's programs, run as an ordinary server: on a port, and with a password."""

    def __init__(self, folder):
        folder.chmod(0o711)  # under root, it runs as another user
        self.account, self.data, self.is_up = DatabaseUser(folder), folder / "postgres", False
        self.port, self.password = free_port(), secrets.token_hex()
        self.data.mkdir()
        self.account.own(self.data)
        password = folder / "password"
        password.touch(0o600)
        password.write_text(self.password)
        self.account.own(password)
        locale = ("--encoding=UTF8", "--locale-provider=builtin", "--builtin-locale=C.UTF-8")
        self._run("initdb", "--username=fairfloat", "--auth=scram-sha-256", f"--pwfile={password}", "-N", *locale)

    def url(self, database="fairfloat"):
        return f"postgres://fairfloat:{self.password}@127.0.0.1:{self.port}/{database}"

    def connect(self, database="fairfloat", **options):
        return psycopg.connect(self.url(database), **options)

    def start(self):
        if not self.is_up:
            options = shlex.join(["-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"])
            self._run("pg_ctl", "start", f"--timeout={LIMIT}", "--log", self.data / "server.log", "--options", options)
            self.is_up = True
        return self

    def crash(self):
        """With no checkpoint, so it comes back through recovery."""
        if self.is_up:
            self._run("pg_ctl", "stop", f"--timeout={LIMIT}", "--mode=immediate")
            self.is_up = False

    def copy(self, source, target):
        with self.connect("postgres", autocommit=True) as server:
            server.execute(f"DROP DATABASE IF EXISTS {target} WITH (FORCE)")
            server.execute(f"CREATE DATABASE {target} TEMPLATE {source} STRATEGY FILE_COPY")

    def _run(self, program, *arguments):
        done = self.account.run(program, "--pgdata", self.data, *arguments)
        assert done.returncode == 0, done.stderr
