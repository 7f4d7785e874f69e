"""The first start of docs/operations/installing.md: `init` and gunicorn, with no server of any kind."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import httpx
import pytest

from config.embedded.account import DatabaseUser
from tests.cast import PASSWORD
from tests.servers.processes import LIMIT, ROOT, Process

pytestmark = pytest.mark.servers


def test_an_empty_installation_is_served_from_the_embedded_database():
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="fairfloat-own-", dir="/tmp")))
        folder.chmod(0o711)  # under root, the database runs as another user
        home = folder / "home"
        stack.callback(DatabaseUser(folder).run, "pg_ctl", "stop", "--pgdata", home / "postgres", "--mode=immediate")
        environment = {"PATH": os.defpath, "PYTHONPATH": str(ROOT), "FAIRFLOAT_HOME": str(home)}

        def fairfloat(*arguments, typed=""):
            command = [sys.executable, ROOT / "manage.py", *arguments]
            done = subprocess.run(command, env=environment, input=typed, capture_output=True, text=True, timeout=LIMIT)
            assert (done.returncode, done.stderr) == (0, "")

        fairfloat("init", "olga", typed=PASSWORD)

        listener = stack.enter_context(socket.create_server(("127.0.0.1", 0)))
        flags = ["--config=python:config.gunicorn", f"--bind=fd://{listener.fileno()}", "--no-control-socket"]
        command = [sys.executable, "-m", "gunicorn", *flags]
        web = Process(folder / "gunicorn.log", command, environment, pass_fds=[listener.fileno()]).start()
        stack.callback(web.kill)
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        with httpx.Client(base_url=url, follow_redirects=True, timeout=LIMIT, trust_env=False) as browser:
            for path in ("/readyz", "/ru/", "/api/v1/public/indices/latest/", "/admin/"):
                assert browser.get(path).status_code == 200, web.log.read_text()
            form = {"username": "olga", "password": PASSWORD, "csrfmiddlewaretoken": browser.cookies["csrftoken"]}
            page = browser.post("/admin/login/", data=form)
            assert (page.status_code, page.url.path) == (200, "/admin/code/")
            fairfloat("run_scheduled")
            assert browser.get("/readyz").status_code == 200  # the command left the database running for the site

        web.signal(signal.SIGTERM)
        assert web.running.wait(LIMIT) == 0
        assert not (home / "postgres" / "postmaster.pid").exists()
