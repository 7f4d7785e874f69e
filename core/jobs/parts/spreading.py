"""Chooses who does the parts of a piece of work."""

import os
from collections.abc import Iterable, Iterator

from django.conf import settings
from django.db import connection
from django.utils import translation

from core.jobs import broker
from core.jobs.parts.processes import in_processes
from core.jobs.parts.work import do_part

MOST_PROCESSES = 8  # unless more are asked for: each holds a connection


def spread(work: str, parts: Iterable[str], processes: int | None = None) -> Iterator[list[str]]:
    """Yield the result of each part, in order.

    Unless a number of `processes` is given, Celery's workers do them or, with no Redis, a process for each core.
    """
    language = translation.get_language() or settings.LANGUAGE_CODE
    if not connection.in_atomic_block:  # nobody else would see what the caller has not committed
        if processes is None and broker.is_used():
            from core.jobs.parts.workers import on_workers  # Redis's client is slow to import

            return on_workers(work, language, parts)
        if (count := processes or min(os.cpu_count() or 1, MOST_PROCESSES)) > 1:
            return in_processes(work, language, parts, count)
    return (do_part(work, language, part) for part in parts)
