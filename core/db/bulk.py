"""Saves many new rows through COPY."""

from collections.abc import Sequence
from typing import TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model
from psycopg.sql import SQL, Identifier

M = TypeVar("M", bound=Model)


def copy_create(rows: Sequence[M]) -> Sequence[M]:
    """Do as `bulk_create` does, for rows of one table that numbers them and whose values are no expressions."""
    if not rows:
        return rows
    connection, meta = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    fields = meta.concrete_fields
    columns = SQL(", ").join(Identifier(str(field.column)) for field in fields)
    statement = SQL("COPY {} ({}) FROM STDIN").format(Identifier(meta.db_table), columns)
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(
            "SELECT nextval(numbers) FROM CAST(pg_get_serial_sequence(%s, %s) AS regclass) numbers, "
            "generate_series(1, %s)",
            [meta.db_table, meta.pk.column, len(rows)],
        )
        for row, (pk,) in zip(rows, cursor.fetchall(), strict=True):
            row._prepare_related_fields_for_save("copy_create")  # type: ignore[attr-defined]
            row.pk, row._state.adding, row._state.db = pk, False, connection.alias
        values = [[field.get_db_prep_save(field.pre_save(row, True), connection) for field in fields] for row in rows]
        with cursor.copy(statement) as copy:
            for each in values:
                copy.write_row(each)
    return rows
