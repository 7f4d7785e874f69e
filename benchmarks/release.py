"""The first release, checked out from git, running its own whole day in a process and on a server of its own."""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path

from benchmarks.measuring import Day

COMMIT = "f66c43d"
HERE = Path(__file__).parent


@contextmanager
def released_day(scale: float, years: int) -> Iterator[Callable[[], Day]]:
    """Yield a function that has the release run its day once more, from the same morning."""
    with tempfile.TemporaryDirectory(prefix="fairfloat-bench-", dir="/tmp") as folder:
        _check_out(Path(folder))
        command = [sys.executable, "-P", str(HERE / "release_day.py"), str(scale), str(years)]
        environment = os.environ | {"PYTHONPATH": folder}
        with subprocess.Popen(  # noqa: S603 - our own module
            command, cwd=folder, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
        ) as process:

            def answer() -> str:
                if not (line := process.stdout and process.stdout.readline()):
                    raise ChildProcessError(f"The day of {COMMIT} failed")
                return line

            def run() -> Day:
                print(file=process.stdin)
                return Day(**json.loads(answer()))

            answer()  # it is ready, so its preparing falls in nobody's time
            yield run


def _check_out(folder: Path) -> None:
    archive = subprocess.check_output(["git", "archive", COMMIT], cwd=HERE.parent)  # noqa: S603, S607 - a constant
    with tarfile.open(fileobj=BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
