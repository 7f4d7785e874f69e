"""A process's cache of public responses, each kept for as long as nothing could have changed it.

No writer has to remember to clear this. PostgreSQL's snapshot names every transaction that has ended, so any commit
moves it, for all processes at once: a disclosure, a new name, or SQL typed by hand.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache, wraps
from typing import Any

import psycopg
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.utils.translation import get_language

from core.public import as_of

QUARTER = 15 * 60  # in every time zone, a day begins on a quarter of an hour
MAX_ANSWERS = 64
# A server that was restored, or took another's place, may use a transaction's number again.
_STATE = "SELECT pg_current_snapshot()::text || pg_postmaster_start_time()"

State = tuple[str, float]


@dataclass(frozen=True, slots=True)
class CachedResponse:
    state: State
    content: bytes
    headers: dict[str, str]


@dataclass(slots=True)
class CacheSlot:
    answer: CachedResponse | None = None


def cache_until_commit(view: Callable[..., Any]) -> Callable[..., Any]:
    """Cache a DRF view that answers everyone alike, until the database's next commit."""

    @wraps(view)
    def answer(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        # The state is taken first, so that what is kept is never older than its label.
        if request.method != "GET" or as_of.is_past() or not (state := _state()):
            return view(request, *args, **kwargs)
        slot = _slot_for(request.build_absolute_uri(), get_language(), request.META.get("HTTP_ACCEPT"))
        if (kept := slot.answer) and kept.state == state:
            return HttpResponse(kept.content, headers=kept.headers)
        response = view(request, *args, **kwargs)
        if response.status_code == 200:
            slot.answer = CachedResponse(state, response.render().content, dict(response.headers))
        return response

    return answer


@lru_cache(MAX_ANSWERS)
def _slot_for(address: str, language: str, accepted: str | None) -> CacheSlot:
    return CacheSlot()


def _state() -> State | None:
    if connection.in_atomic_block:  # a snapshot does not show its own transaction's writes
        return None
    connection.ensure_connection()
    try:
        # Django's cursor would first make a second trip, to test the connection. If it is lost, the view reconnects.
        [(snapshot,)] = connection.connection.execute(_STATE).fetchall()
    except psycopg.OperationalError:
        return None
    return snapshot, time.time() // QUARTER
