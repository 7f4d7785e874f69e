"""SIGTERM raises `SystemExit` wherever a command is, even in the middle of a COPY or a server-side cursor."""

from io import BytesIO

import pytest
from django.db import transaction

from core.backup import database
from core.backup.archive import TableDump
from core.importers.exporting import export
from core.importers.saving.staging import Staging
from core.importers.schema.tables import table_named
from market.models import Entity


def stopped_after(first):
    yield first
    raise SystemExit


@transaction.atomic
def restoring():
    database.write("market_entity", TableDump(["code"], 2, {}), stopped_after(b"HALF"))


@transaction.atomic
def loading():
    staging = Staging(Entity, [Entity._meta.get_field("code")], [])
    staging.create()
    staging.add(stopped_after((0, 1, "HALF")))


@transaction.atomic
def reading():
    staging = Staging(Entity, [Entity._meta.get_field("code")], [])
    staging.create()
    with staging.receiving() as copy:
        for row in stopped_after((0, 1, "HALF")):
            copy.add([row])


def exporting():
    table = table_named("entities")
    rows = export.rows_of(table)
    export.write_rows(table, stopped_after(next(rows)), BytesIO(), "xlsx")


@pytest.mark.parametrize("work", [restoring, loading, reading, exporting])
def test_stopped_work_lets_go_of_the_connection(db, work):
    Entity.objects.bulk_create([Entity(code=code, name=code, kind="company") for code in "AB"])
    with pytest.raises(SystemExit):
        work()
    assert Entity.objects.count() == 2
