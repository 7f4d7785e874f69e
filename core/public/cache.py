"""A process's cache of public responses, each kept for as long as nothing could have changed it.

No writer has to remember to clear this. PostgreSQL's snapshot names every transaction that has ended, so any commit
moves it, for all processes at once: a disclosure, a new name, or SQL typed by hand.
"""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, wraps
from typing import Any

import psycopg
from django.db import connection
from django.http import HttpRequest, HttpResponse
from django.utils.translation import get_language
from psycopg.pq import ExecStatus

from core.public import as_of

QUARTER = 15 * 60  # in every time zone, a day begins on a quarter of an hour
MAX_ANSWERS = 64
# A server that was restored, or took another's place, may use a transaction's number again.
_STATE = b"SELECT pg_current_snapshot()::text || pg_postmaster_start_time()"

State = tuple[bytes | None, float]


@dataclass(frozen=True, slots=True)
class CachedResponse:
    state: State
    content: bytes
    headers: dict[str, str]


@dataclass(slots=True)
class CacheSlot:
    answer: CachedResponse | None = None
    making: threading.Lock = field(default_factory=threading.Lock)

    def response_in(self, state: State) -> HttpResponse | None:
        kept = self.answer
        return HttpResponse(kept.content, headers=kept.headers) if kept and kept.state == state else None


def cache_until_commit(view: Callable[..., Any]) -> Callable[..., Any]:
    """Cache a DRF view that answers everyone alike, until the database's next commit."""

    @wraps(view)
    def answer(request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        # The state is taken first, so that what is kept is never older than its label.
        if request.method != "GET" or as_of.is_past() or not (state := _state()):
            return view(request, *args, **kwargs)
        slot = _slot_for(request.build_absolute_uri(), get_language(), request.META.get("HTTP_ACCEPT"))
        if kept := slot.response_in(state):
            return kept
        with slot.making:  # after a commit, those who ask at once wait for one answer
            if kept := slot.response_in(state):
                return kept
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
        # Django's cursor would first make a second trip, to test the connection, and psycopg's would give way to
        # the other threads at each step. If the connection is lost, the view reconnects.
        result = connection.connection.pgconn.exec_(_STATE)
    except psycopg.OperationalError:
        return None
    return (result.get_value(0, 0), time.time() // QUARTER) if result.status == ExecStatus.TUPLES_OK else None
