from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.db import connection


@contextmanager
def try_lock(group: int, key: int) -> Iterator[bool]:
    """Says whether this process got the lock. It never waits, outlasts transactions, and dies with its process."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s, %s)", [group, key])
        (claimed,) = cursor.fetchone()
        try:
            yield claimed
        finally:
            if claimed:
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", [group, key])


def advisory_lock(*subject: object) -> None:
    """Whoever else names the same subject waits until the caller's transaction ends."""
    advisory_locks([subject])


def advisory_locks(subjects: Iterable[tuple[object, ...]]) -> None:
    """As `take_turn` for each, in one query. All callers take them in the same order, or two could deadlock."""
    names = sorted(":".join(map(str, subject)) for subject in subjects)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtextextended(key, 0)) FROM unnest(%s::text[]) AS key", [names])
