"""Records that are slow to make, made once for a module, as `setUpTestData` does for a class:

@once_for_the_module
def fund():
    load_fund()
"""

import pytest
from django.db import connection, transaction
from django.utils import translation


def once_for_the_module(make):
    """Each test rolls back to what `make` saved. All get the same result, so it must not be changed."""

    @pytest.fixture(scope="module", autouse=True, name=make.__name__)
    def fixture(django_db_setup, django_db_blocker):
        with django_db_blocker.unblock(), transaction.atomic():
            with translation.override("en"):
                made = make()
            connection.check_constraints()  # or every test would run the deferred triggers again
            with django_db_blocker.block():
                yield made
            transaction.set_rollback(True)

    return fixture


def rest_in_the_sweep(first, *rest):
    """The cases of a slow test from end to end, of which `make test` runs only the first."""
    return [first, *(pytest.param(*case, marks=pytest.mark.sweep) for case in rest)]
