"""Runs the scheduled tasks where there is no Celery beat."""

import zlib
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from datetime import timedelta
from functools import wraps
from typing import Any, TypeVar

from celery import current_app
from django.conf import settings
from django.utils import timezone
from django.utils.translation import get_language

from core.db.locks import try_lock
from core.jobs import broker, heartbeats
from core.models import Installation, Turn
from core.models.installation import business_of
from core.presentation.formatting import written_in

SCHEDULE_LOCKS = 71  # the first half of an advisory lock's key

T = TypeVar("T")


def if_done_here(task: Callable[[], T]) -> Callable[[], T | None]:
    """Make a task do nothing where its app's business is not done. Beat reads no database, and sends it anyway."""

    @wraps(task)
    def run() -> T | None:
        return task() if _is_wanted(task.__module__, Installation.objects.current()) else None

    return run


def lock_key(name: str) -> int:
    return zlib.crc32(name.encode()) >> 1


def interval(name: str) -> timedelta:
    return timedelta(seconds=_entry(name)["schedule"])


def run_all() -> list[str]:
    """Run each task once in this process, due or not, and return the names of those that failed."""
    heartbeats.beat(heartbeats.SCHEDULE)
    failed = []
    for name in _wanted(settings.CELERY_BEAT_SCHEDULE):
        with _claim(name) as ours:
            if ours and not _run(name):
                failed.append(name)
    return failed


def take_turn(names: Iterable[str]) -> bool:
    """Start the task that has been due for longest, and say whether there was one.

    It goes to the broker, or else runs here. However many turns a task has missed, it gets one.
    """
    for name in _due(_wanted(names)):
        with _claim(name) as ours:
            if ours and _due([name]):  # another process may have taken the turn meanwhile
                return _start(name)
    return False


def _wanted(names: Iterable[str]) -> list[str]:
    installation = Installation.objects.current()
    return [name for name in names if _is_wanted(_entry(name)["task"], installation)]


def _is_wanted(path: str, installation: Installation) -> bool:
    return installation.does(business_of(path.partition(".")[0]))


def _due(names: Iterable[str]) -> list[str]:
    started, now = dict(Turn.objects.values_list("name", "started_at")), timezone.now()
    # A turn far in the future means that the clock was put back, and must not stop the task until then.
    late = {name: abs(now - started[name]) - interval(name) if name in started else timedelta.max for name in names}
    return sorted((name for name in late if late[name] >= timedelta()), key=late.__getitem__, reverse=True)


def _start(name: str) -> bool:
    if broker.is_used() and not broker.send_task(_entry(name)["task"]):
        return False
    # Before it runs, or a task that kills its process would be the first again, and keep the others from running.
    Turn.objects.update_or_create(name=name, defaults={"started_at": timezone.now()})
    heartbeats.beat(heartbeats.SCHEDULE)
    if not broker.is_used():
        _run(name)
    return True


def _claim(name: str) -> AbstractContextManager[bool]:
    # A lock for each task: while one run is busy with a long valuation, the next still discloses what is due.
    return try_lock(SCHEDULE_LOCKS, lock_key(name))


def _run(name: str) -> bool:
    with written_in(get_language()):  # what a task writes is read on pages, not in the terminal
        return not current_app.tasks[_entry(name)["task"]].apply(throw=False).failed()


def _entry(name: str) -> dict[str, Any]:
    return settings.CELERY_BEAT_SCHEDULE[name]
