import json
import os
import re
import subprocess
import sys

import pytest
from django.conf import settings
from django.db import OperationalError
from django.db.migrations.recorder import MigrationRecorder

from core.web import health_checks

ROOT = settings.CONFIG_DIR.parent
VISITS = """
import django
django.setup()
from django.core.management import call_command
from django.test import Client
call_command("check", deploy=True, fail_level="WARNING")
client = Client(headers={"host": "fund.example"})
print(client.get("/admin/").headers["Location"])
proxied = client.get("/admin/", headers={"x-forwarded-proto": "https"})
print(proxied.headers["Location"], proxied.headers["Strict-Transport-Security"], sep="\\n")
print(Client(headers={"host": "a-bare-address"}).get("/healthz").status_code)
client.get("/static/none.css", headers={"host": "another.example"})
"""


@pytest.mark.sweep
def test_production_settings_are_clean_behind_a_proxy_and_log_json(tmp_path):
    env = os.environ | {
        "DJANGO_SETTINGS_MODULE": "config.settings",
        "DATABASE_URL": f"postgres:///never-opened?host={tmp_path}",
        "SITE_URL": "https://fund.example",
        "LOG_FORMAT": "json",
    }
    done = subprocess.run([sys.executable, "-c", VISITS], env=env, cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.splitlines() == [
        "System check identified no issues (0 silenced).",
        "https://fund.example/admin/",
        "/admin/login/?next=/admin/",
        "max-age=31536000; includeSubDomains; preload",
        "200",
    ], done.stderr
    entry = json.loads(done.stderr.splitlines()[-1])
    assert (entry["level"], entry["path"], entry["status"]) == ("ERROR", "/static/none.css", 400)
    assert "DisallowedHost" in entry["exception"]


def test_the_manual_gives_every_setting():
    read = set(re.findall(r'\benv(?:\.\w+)?\(\s*"(\w+)"', (ROOT / "config/settings.py").read_text()))
    heads = re.findall(r"^- ((?:`\w+`(?:, )?)+)", (ROOT / "docs/operations/settings.md").read_text(), re.MULTILINE)
    assert set(re.findall(r"`(\w+)`", " ".join(heads))) == read | {"FAIRFLOAT_LANGUAGE"}


@pytest.mark.django_db
def test_readiness_needs_the_database_and_the_files_but_not_the_broker(client, settings, monkeypatch, tmp_path):
    def ready():
        response = client.get("/readyz")
        return response.status_code, *(response.json()[key] for key in ("status", "database", "files", "broker"))

    def fail(recorder):
        raise OperationalError("the password is wrong")

    monkeypatch.setattr(health_checks, "_latest_migrations", set)
    assert ready() == (200, "ok", "ok", "ok", "none")
    settings.CELERY_TASK_ALWAYS_EAGER, settings.CELERY_BROKER_URL = False, f"unix://{tmp_path}/nobody"
    assert ready() == (200, "ok", "ok", "ok", "down")
    monkeypatch.setattr(health_checks, "_latest_migrations", lambda: {("core", "9999_next")})
    assert ready() == (503, "unavailable", "not migrated", "ok", "down")
    settings.MEDIA_ROOT = tmp_path / "a file"
    settings.MEDIA_ROOT.touch()
    monkeypatch.setattr(MigrationRecorder, "applied_migrations", fail)
    assert ready() == (503, "unavailable", "down", "not writable", "down")
    assert client.get("/healthz").json() == {"status": "ok"}
