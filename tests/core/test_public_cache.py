import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.template.response import SimpleTemplateResponse

from core.public import cache
from core.public.cache import cache_until_commit


class Answer(SimpleTemplateResponse):
    rendered_content = "Made"


def test_those_who_ask_at_once_wait_for_one_answer(rf, monkeypatch):
    all_asked, made = threading.Barrier(4, timeout=30), []
    look = cache.CacheSlot.response_in

    def look_together(slot, state):
        found = look(slot, state)
        if not slot.making.locked() and not made:
            all_asked.wait()
        return found

    @cache_until_commit
    def view(request):
        made.append(request)
        return Answer(None)

    monkeypatch.setattr(cache, "_state", lambda: "still")
    monkeypatch.setattr(cache, "_slot_for", lambda *key, slot=cache.CacheSlot(): slot)  # noqa: B008 - one for all
    monkeypatch.setattr(cache.CacheSlot, "response_in", look_together)
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(view, [rf.get("/")] * 4))

    assert [each.content for each in answers] == [b"Made"] * 4
    assert len(made) == 1


@pytest.mark.django_db(transaction=True)
def test_a_lost_connection_gives_no_state():
    assert cache._state()
    connection.connection.pgconn.exec_(b"SELECT pg_terminate_backend(pg_backend_pid())")
    try:
        assert cache._state() is None
    finally:
        connection.close()
