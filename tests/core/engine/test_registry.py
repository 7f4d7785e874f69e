import pytest

from core.engine.registry import AlreadyRegistered, ListRegistry, Registry


def test_a_second_entry_under_a_name_is_refused_and_the_first_stays():
    tables = Registry("table")
    tables.add("quotes", 1)

    with pytest.raises(AlreadyRegistered, match="table 'quotes'"):
        tables.add("quotes", 2)

    assert tables == {"quotes": 1}


def test_a_list_refuses_a_second_entry_with_the_same_key():
    words = ListRegistry("word", key=str.lower)
    words.append("one")
    words.append("two")

    with pytest.raises(AlreadyRegistered, match="word 'one'"):
        words.append("ONE")

    assert words == ["one", "two"]
