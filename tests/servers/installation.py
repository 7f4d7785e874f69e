"""The set-up of docs/operations/installing.md. A part that is slow to start keeps running from one test to the next."""

import os
import secrets
import socket
import sys
import uuid
from collections import Counter
from contextlib import closing, contextmanager, suppress

import environ
import httpx
import psycopg
from celery import Celery
from django.db import connection, connections
from django.db.models import F
from django.utils import timezone
from pgtrigger.apps import patch_schema_editor

from core import tasks
from core.models import Heartbeat, Job
from core.security import tokens
from tests.servers.processes import LIMIT, ROOT, Postgres, Process, Redis, eventually


@contextmanager
def default_database(url, home):
    """Points this process's models, in every thread, at another server."""
    usual, usual_connection = connections.settings["default"], connections["default"]
    connections.settings["default"] = usual | {"OPTIONS": {}, "HOME": home} | environ.Env.db_url_config(url)
    del connections["default"]
    patch_schema_editor()  # at the start it saw only the embedded backend, and tables made here would have no triggers
    try:
        yield
    finally:
        connection.close()
        connections.settings["default"], connections["default"] = usual, usual_connection


class Installation:
    def __init__(self, folder):
        self.folder, self.home = folder, folder / "home"
        self.home.mkdir()
        self.witnessed = self.home / "witnessed"
        self.witnessed.touch()
        self.postgres, self.redis = Postgres(folder), Redis(folder)
        self.socket = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self.socket.getsockname()[1]}"
        # Nothing else is inherited, so no setting of the developer's can lead them to a real server.
        self.environment = {
            "PATH": os.defpath,
            "PYTHONPATH": str(ROOT),
            "DJANGO_SETTINGS_MODULE": "tests.servers.settings",
            "FAIRFLOAT_HOME": str(self.home),
            "DATABASE_URL": self.postgres.url(),
            "REDIS_URL": self.redis.url,
            "SECRET_KEY": secrets.token_hex(),
            "SITE_URL": self.url,
        }
        self.workers = [
            self._celery(f"worker{n}", "worker", "--concurrency=1", f"--hostname=worker{n}@localhost") for n in (1, 2)
        ]
        self.beats = [self._celery(f"beat{n}", "beat", f"--schedule={folder}/beat{n}") for n in (1, 2)]
        port = self.socket.fileno()
        flags = ["--config=python:config.gunicorn", f"--bind=fd://{port}", "--threads=10", f"--timeout={LIMIT}"]
        self.web = self._python("gunicorn", "gunicorn", *flags, "--no-control-socket", pass_fds=[port])

    def close(self):
        for process in (*self.beats, *self.workers, self.web, self.redis):
            process.kill()
        self.postgres.crash()
        self.socket.close()

    def start_workers(self, count=2):
        for worker in [worker.start() for worker in self.workers[:count] if worker.running is None]:
            eventually(lambda worker=worker: self._is_ready(worker), worker.log.stem)

    def seen(self):
        """How often the workers have noted each thing in this test, such as "core.tasks.run_job SUCCESS"."""
        return Counter(self.witnessed.read_text().splitlines())

    def send(self, task, *arguments):
        with Celery(broker=self.redis.url, set_as_current=False) as app, app.connection_for_write() as broker:
            app.send_task(task, arguments, connection=broker)

    def resume(self):
        """Does what beat would, until every job has finished."""
        self.age_jobs()

        def finished():
            if not self.redis.queued():
                self.send("core.tasks.resume_jobs")
            return not Job.objects.filter(finished_at=None).exists()

        eventually(finished, "the jobs to finish")

    def age_jobs(self):
        Job.objects.update(created_at=F("created_at") - tasks.PATIENCE)

    def api(self, user):
        secret = tokens.issue(user, uuid.uuid4().hex, timezone.localdate() + tokens.LONGEST_LIFE, verified=True)
        self.web.start()
        headers = {"Authorization": f"Bearer {secret}", "Accept-Language": "en", "Connection": "close"}
        return httpx.Client(base_url=f"{self.url}/api/v1/", headers=headers, timeout=LIMIT, trust_env=False)

    @contextmanager
    def holding(self, *models):
        """Stops whoever writes to these tables, so that a fault can strike at a known point of their work."""
        with closing(self.postgres.connect()) as holder:
            tables = ", ".join(model._meta.db_table for model in models if model is not Heartbeat)
            holder.execute(f"LOCK TABLE {tables} IN SHARE MODE")
            yield
            with suppress(psycopg.OperationalError):  # the fault may have been the database's
                holder.rollback()

    def wait_until_held(self, count=1, or_else=lambda: False):
        def held():
            with connection.cursor() as cursor:
                cursor.execute("SELECT count(*) FROM pg_locks WHERE NOT granted")
                return cursor.fetchone()[0] >= count or or_else()

        eventually(held, f"{count} to wait for a lock")

    def restart_database(self):
        connection.close()
        self.postgres.crash()
        self.postgres.start()

    def logs(self):
        return "\n".join(f"--- {log.name}\n{log.read_text()[-4000:]}" for log in sorted(self.folder.glob("*.log")))

    def _is_ready(self, worker):
        assert worker.is_alive(), worker.log.read_text()
        return self.seen()[f"ready {worker.running.pid}"]

    def _celery(self, name, *arguments):
        return self._python(name, "celery", "--app=config.celery", *arguments)

    def _python(self, name, *arguments, **options):
        return Process(self.folder / f"{name}.log", [sys.executable, "-m", *arguments], self.environment, **options)
