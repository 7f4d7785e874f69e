"""The upgrade dates the changes that a portfolio's history holds, and heads each stored NAV."""

from importlib import import_module

import pgtrigger
import pytest
from django.apps import apps
from django.db import connection

from tests.cast import employee
from tests.valuation.flow import decide
from tests.valuation.fund import DAY, FIRST, NEXT, load_fund, operate
from valuation.models import Manager, Nav, Reconciliation, Sender
from valuation.services.nav import navs

pytestmark = pytest.mark.django_db

migration = import_module("valuation.migrations.0011_terms_from_history")


def test_each_nav_and_upload_gets_the_terms_under_which_it_was_made(accountant, approver):
    north, old, new = load_fund()["NORTH"], *(Manager.objects.get(name=name) for name in ("УК «Север»", "УК «Юг»"))
    operate("NORTH", FIRST, "contribution", 500)
    first_name = north.name
    decide(navs.strike_day(DAY, None, [north]), accountant, approver)
    sent = {"portfolio": north, "date": DAY, "sender": Sender.MANAGER, "value": 500, "document": "[]", "content": b""}
    Reconciliation.objects.create(**sent, author=employee("old", old))
    for manager in (None, new):  # the first edit was a slip, and nothing rests on it
        north.manager, north.kind, north.name = manager, "reserves", "Резервы"
        north.save()
    Reconciliation.objects.create(**sent, author=employee("new", new))
    decide(navs.strike_day(NEXT, None, [north]), accountant, approver)
    with pgtrigger.ignore("valuation.Nav:editable_only"):
        Nav.objects.update(kind="", manager=None, portfolio_name="", manager_name="")

    with connection.schema_editor() as editor:
        migration.forwards(apps, editor)

    assert [(each.start, each.kind, each.manager) for each in north.periods()] == [
        (None, "savings", old),
        (NEXT, "reserves", new),
    ]
    headings = Nav.objects.order_by("date").values_list("portfolio_name", "kind", "manager_name")
    assert list(headings) == [(first_name, "savings", old.name), ("Резервы", "reserves", new.name)]
    assert [each.manager for each in Reconciliation.objects.order_by("pk")] == [old, new]
