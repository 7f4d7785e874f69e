"""A small command as a user runs it, beside a process that only imports the frameworks that it is built on.

Both sides run from compiled bytecode, as installed packages do.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial

from benchmarks.measuring import Measurement, agree, medians
from market.models import Entity

FULL, TINY = 21, 1  # runs of each process
ENTITIES = 20
FAIRFLOAT = "from config.cli import main; main()"
# `rest_framework` by itself is an empty package, and its views need settings.
FRAMEWORKS = (
    "from django.conf import settings; settings.configure();"
    "import django.contrib.admin, rest_framework.views, django.db.backends.postgresql.base"
)


def output_of(bytecode: str, *arguments: str) -> str:
    own = os.environ | {"PYTHONPYCACHEPREFIX": bytecode, "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-c", *arguments]
    return subprocess.run(command, env=own, stdout=subprocess.PIPE, text=True, check=True).stdout  # noqa: S603 - ours


def run(runs: int) -> Iterator[Measurement]:
    codes = [f"E{number:02}" for number in range(ENTITIES)]
    # From here on this process keeps the embedded server running, as `serve` does.
    Entity.objects.bulk_create(Entity(code=code, name=code, kind="company") for code in codes)
    with tempfile.TemporaryDirectory() as bytecode:
        imports = partial(output_of, bytecode, FRAMEWORKS)
        export = partial(output_of, bytecode, FAIRFLOAT, "export", "entities", "--json")
        usage = partial(output_of, bytecode, FAIRFLOAT, "--help")
        imports()
        agree("The exported entities", [row["code"] for row in json.loads(export())], codes)
        agree("Whether the help lists the command", "\n  export " in usage(), True)
        beside, *ours = medians(imports, export, usage, runs=runs)
    works = ("`export` on an existing embedded database, its server already running", "`--help`")
    for work, seconds in zip(works, ours, strict=True):
        frameworks = f"importing Django's admin, REST framework and the PostgreSQL backend, {beside:.2f} s"
        yield Measurement(work, f"{seconds:.2f} s", frameworks, seconds / beside, at_most=2.5)
