from itertools import count

from django.db import transaction

from core.db.reading import once_per_reading, one_reading
from market.models import Entity


def test_a_result_is_shared_only_within_a_reading_and_for_equal_arguments():
    calls = count(1)
    numbered = once_per_reading(lambda _subject: next(calls))

    assert [numbered("a"), numbered("a")] == [1, 2]
    with one_reading():
        assert [numbered("a"), numbered("b"), numbered("a")] == [3, 4, 3]
    with one_reading():
        assert numbered("a") == 5
    assert numbered("a") == 6


def test_a_preview_that_writes_and_undoes_it_reads_afresh_each_time(db):
    entities = once_per_reading(Entity.objects.count)
    with one_reading():
        before = entities()
        with one_reading(), transaction.atomic():
            Entity.objects.create(code="NEW", name="New", kind="company")
            assert entities() == before + 1
            transaction.set_rollback(True)
        assert entities() == before
