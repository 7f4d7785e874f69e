import pgtrigger
import pytest
from pgtrigger import registry

from core.models import Job, Load


def test_the_indexes_hold_what_pgtrigger_would_work_out():
    indexed = registry._registry

    assert indexed.pg_function_names == registry._Registry.pg_function_names.fget(indexed)
    assert indexed.by_db_table == registry._Registry.by_db_table.fget(indexed)


def test_a_second_trigger_of_one_name_is_refused():
    with pytest.raises(KeyError, match="already used"):
        pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Update).register(Load)


def test_the_name_of_a_removed_trigger_is_free_again():
    for operation in (pgtrigger.Delete, pgtrigger.Update):
        with pgtrigger.Protect(name="passing", operation=operation).register(Job):
            assert pgtrigger.registered("core.Job:passing")
