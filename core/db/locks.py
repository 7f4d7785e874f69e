"""PostgreSQL's advisory locks."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.db import connection


@contextmanager
def try_lock(group: int, key: int) -> Iterator[bool]:
    """Try to take an advisory lock, and yield whether this process got it.

    It never waits, outlasts transactions, and dies with its process.
    """
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", [group, key])
        (claimed,) = cursor.fetchone()
        try:
            yield claimed
        finally:
            if claimed:
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", [group, key])


def advisory_lock(*subject: object) -> None:
    """Lock a subject until the caller's transaction ends. Whoever else names it waits."""
    advisory_locks([subject])


def advisory_locks(subjects: Iterable[tuple[object, ...]]) -> None:
    """Take an `advisory_lock` on each subject, in one query.

    All callers take them in the same order, or two could deadlock.
    """
    names = sorted(":".join(map(str, subject)) for subject in subjects)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtextextended(key, 0)) FROM unnest(%s::text[]) AS key", [names])
