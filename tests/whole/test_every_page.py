"""What keeps every admin page quick as the tables grow. The API's lists are in tests/whole/test_every_endpoint.py."""

import logging
import re
from collections import defaultdict

import pytest
from django.contrib.admin import RelatedFieldListFilter
from django.db import connection
from django.forms.models import ModelChoiceIterator

from freefloat.models import Holding
from market.models import Entity, Security
from tests import world
from tests.pages import admin_pages
from valuation.models import Operation

ROWS = 4  # more than the dates for which one page may ask the same
TOO_MANY_TO_LIST = {Entity, Security, Holding, Operation}


def asked_for_each_row(queries):
    """The same statement, with other parameters each time."""
    asked = defaultdict(set)
    for sql, params in queries:
        asked[sql].add(repr(params))
    return [f"repeats {re.sub('SELECT .*? FROM', '…', sql)[:200]}" for sql in asked if len(asked[sql]) >= ROWS]


def offered_in_full(response, models_iterated):
    if response.streaming or "html" not in response["Content-Type"]:  # a download offers no choices
        return []
    filters = getattr(getattr(response, "context_data", {}).get("cl"), "filter_specs", ())
    fields = [each.field for each in filters if isinstance(each, RelatedFieldListFilter)]
    models = {*models_iterated, *(field.related_model for field in fields)} & TOO_MANY_TO_LIST
    options = " ".join(re.findall("<option[^>]*>([^<]*)", response.text))
    codes = [code for code in ("S", "FOUNDER") if all(re.search(rf"\b{code}{n}\b", options) for n in (1, 2, ROWS))]
    return [f"offers every {what}" for what in (*(model.__name__ for model in models), *codes)]


@pytest.fixture
def models_iterated(monkeypatch):
    """An autocomplete widget gets no further than its field's blank choice."""
    models, choice = [], ModelChoiceIterator.choice
    monkeypatch.setattr(ModelChoiceIterator, "choice", lambda it, row: models.append(type(row)) or choice(it, row))
    return models


@pytest.mark.sweep
def test_no_page_makes_a_query_for_each_row_or_offers_a_whole_table(
    client, superuser, analyst, approver, publisher, models_iterated, settings, caplog
):
    for number in range(1, ROWS + 1):
        world.populate(number, analyst, approver, publisher)
    settings.UNFOLD = settings.UNFOLD | {"SIDEBAR": {}}  # the same on each page, and most of its time
    caplog.set_level(logging.ERROR, "django")
    client.force_login(superuser)
    faults, opened, queries = [], set(), []

    def note(execute, sql, params, *details):
        queries.append((sql, params))
        return execute(sql, params, *details)

    pages = admin_pages()
    del pages["admin:audit_trail_changelist"]  # it asks once for each source, and has a test of its own
    for name, address in pages.items():
        queries.clear()
        models_iterated.clear()
        with connection.execute_wrapper(note):
            response = client.get(address)
        if response.status_code == 200:
            opened.add(name)
            faults += [
                f"{name} {it}" for it in asked_for_each_row(queries) + offered_in_full(response, models_iterated)
            ]

    assert not faults, "\n".join(faults)
    assert {name for name in pages if name.endswith("_changelist")} <= opened
