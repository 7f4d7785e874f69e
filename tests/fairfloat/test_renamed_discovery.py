"""An app written against the first release, which has no AppConfig and is found by its modules' names."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]

APP = {
    "__init__": "",
    "api/__init__": "",
    "api/routes": """
from core.api.jobs import JobViewSet
from core.api.routers import staff
staff.register("memos", JobViewSet, "memo")
""",
    "api/public": """
from approvals.chain.public import ChainHeadViewSet
from core.api import routers
routers.public.register("memos", ChainHeadViewSet, "memo")
""",
    "tasks": """
from core.jobs import job_type
@job_type("memos.send", "Sending memos")
def send(job): ...
""",
    "navigation": """
from core.models import Job
from core.navigation import LOADING, section
section("Memos", order=50).add("Memos", "mail", Job)
LOADING.add("Memo files", "mail", Job)
""",
    "kinds": """
from approvals.registry import Kind, register
@register
class MemoKind(Kind):
    name = "memo"
    dossier = deadlines = facts_have_changed = take_effect = None
""",
    "grants": """
from approvals.roles import Role, grant
grant(Role.ANALYST, "memos.*")
""",
    "proofs": """
from approvals.chain.verifying import audit
@audit
def memos():
    yield from ()
""",
    "tables": """
from core.tables import Table, register
@register
class Memos(Table):
    name = title = "memos"
    columns = ()
""",
}
SETTINGS = """
from tests.settings import *
INSTALLED_APPS = [*INSTALLED_APPS, "memos"]
"""
PROGRAM = """
import gc, json, warnings
import django

threshold = gc.get_threshold()
with warnings.catch_warnings(record=True) as said:
    warnings.simplefilter("always")
    django.setup()
    from django.urls import reverse
    from approvals.models.roles import GRANTED_PATTERNS
    from approvals.selectors.chain_checks import AUDITS
    from approvals.selectors.proposal_types import PROPOSAL_TYPES
    from core.importers.schema.tables import table_named
    from core.jobs.runner import JOB_TYPES
    from core.web.navigation import LOADING

    found = {
        "api.routes": reverse("api:memo-list"),
        "api.public": reverse("api:public:memo-list"),
        "tasks": JOB_TYPES["memos.send"].label,
        "navigation": LOADING.entries[-1].title,
        "kinds": list(PROPOSAL_TYPES)[-1],
        "grants": GRANTED_PATTERNS["analyst"][-1],
        "proofs": AUDITS[-1].__name__,
        "tables": table_named("memos").title,
    }
warned = [text.split()[0] for each in said if "found by its name" in (text := str(each.message))]
print(json.dumps([found, warned, gc.get_threshold() == threshold]))
"""


@pytest.mark.sweep
def test_each_part_is_found_after_fairfloats_own_and_warned_of_once(tmp_path):
    for name, source in {"memo_settings": SETTINGS, **{f"memos/{name}": text for name, text in APP.items()}}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / f"{name}.py").write_text(source)
    env = os.environ | {"DJANGO_SETTINGS_MODULE": "memo_settings", "PYTHONPATH": str(tmp_path)}

    done = subprocess.run([sys.executable, "-c", PROGRAM], env=env, cwd=ROOT, capture_output=True, text=True)

    assert done.returncode == 0, done.stderr
    found, warned, is_collector_untouched = json.loads(done.stdout)
    assert found == {
        "api.routes": "/api/v1/memos/",
        "api.public": "/api/v1/public/memos/",
        "tasks": "Sending memos",
        "navigation": "Memo files",
        "kinds": "memo",
        "grants": "memos.*",
        "proofs": "memos",
        "tables": "memos",
    }
    assert sorted(warned) == sorted(f"memos.{name}" for name in found)
    assert is_collector_untouched
