import gc
from collections import deque

import pytest
from django.core.exceptions import ObjectDoesNotExist
from django.db import transaction
from django.db.backends.postgresql.operations import DatabaseOperations
from django.template import VariableDoesNotExist
from django.template.loader_tags import BlockNode
from django.utils import translation
from hypothesis import settings as hypothesis_settings

from config.runtime import tune_garbage_collector

pytest_plugins = ["tests.browser", "tests.cast"]

tune_garbage_collector()
hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
hypothesis_settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # modules and tests last to the end, so no collection need look at them


def _delete_every_row(operations, style, tables, **options):
    """Clean up after a test that commits. Django's TRUNCATE is refused by the triggers, and makes a thousand files."""
    deletions = [f"DELETE FROM {operations.quote_name(table)}" for table in tables]
    return ["SET LOCAL session_replication_role = replica", *deletions]


DatabaseOperations.sql_flush = _delete_every_row


def _render_super(block, render=BlockNode.super):
    try:
        return render(block)
    except (VariableDoesNotExist, ObjectDoesNotExist) as error:
        raise AssertionError("Django would show this block as blank, and answer 200") from error


BlockNode.super = _render_super


@pytest.fixture(autouse=True)
def english():
    with translation.override("en"):
        yield


@pytest.fixture
def jobs_run_at_once(monkeypatch):
    """A test's transaction never commits, so a job would never be sent."""
    monkeypatch.setattr(transaction, "on_commit", lambda send, **options: send())
    monkeypatch.setattr("valuation.selectors.ledgers.handover._left", deque(maxlen=1))  # it is rolled back all the same
