from itertools import count

from core.db.reading import once_per_reading, one_reading


def test_a_result_is_shared_only_within_a_reading_and_for_equal_arguments():
    calls = count(1)
    numbered = once_per_reading(lambda _subject: next(calls))

    assert [numbered("a"), numbered("a")] == [1, 2]
    with one_reading():
        assert [numbered("a"), numbered("b"), numbered("a")] == [3, 4, 3]
    with one_reading():
        assert numbered("a") == 5
    assert numbered("a") == 6
