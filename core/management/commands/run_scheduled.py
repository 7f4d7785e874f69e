import zlib
from typing import Any

from celery import current_app
from django.conf import settings
from django.core.management.base import CommandError

from core.db.locks import try_lock
from core.management import base

SCHEDULE_LOCKS = 71  # the first half of an advisory lock's key


def lock_key(name: str) -> int:
    return zlib.crc32(name.encode()) >> 1


class Command(base.Command):
    help = "Runs each scheduled task once, in this process. For cron, where there is no Celery beat."

    def handle(self, *args: Any, **options: Any) -> None:
        base.require_installation()
        failed = []
        for name, entry in settings.CELERY_BEAT_SCHEDULE.items():
            # A lock for each task: while one run is busy with a long valuation, the next still discloses what is due.
            with try_lock(SCHEDULE_LOCKS, lock_key(name)) as ours:
                if ours and current_app.tasks[str(entry["task"])].apply(throw=False).failed():
                    failed.append(name)
        if failed:
            raise CommandError(f"failed: {', '.join(failed)}")
