"""Saves many new rows through COPY."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Field, Model
from psycopg.sql import SQL, Identifier

M = TypeVar("M", bound=Model)


def copy_create(rows: Sequence[M]) -> Sequence[M]:
    """Do as `bulk_create` does, for rows of one table that numbers them and whose values are no expressions."""
    if not rows:
        return rows
    connection, meta = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT nextval(numbers) FROM CAST(pg_get_serial_sequence(%s, %s) AS regclass) numbers, "
            "generate_series(1, %s)",
            [meta.db_table, meta.pk.column, len(rows)],
        )
        for row, (pk,) in zip(rows, cursor.fetchall(), strict=True):
            row._prepare_related_fields_for_save("copy_create")  # type: ignore[attr-defined]
            row.pk, row._state.adding, row._state.db = pk, False, connection.alias
    fields = meta.concrete_fields
    values = zip(*(_prepared(field, rows) for field in fields), strict=True)
    copy_values(meta.db_table, [str(field.column) for field in fields], values)
    return rows


def copy_values(table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Add rows whose values are of their columns' types.

    They are sent as they come, so making one must not need a query.
    """
    connection = connections[DEFAULT_DB_ALIAS]
    names = {"table": Identifier(table), "columns": SQL(", ").join(map(Identifier, columns))}
    with connection.cursor() as cursor, connection.wrap_database_errors:
        cursor.execute(SQL("SELECT {columns} FROM {table} LIMIT 0").format(**names).as_string())
        types = [column.type_code for column in cursor.description]
        with cursor.copy(SQL("COPY {table} ({columns}) FROM STDIN (FORMAT BINARY)").format(**names)) as copy:
            copy.set_types(types)
            for row in rows:
                copy.write_row(row)


def _prepared(field: "Field[Any, Any]", rows: Iterable[Model]) -> Iterator[Any]:
    """Yield a column's values as the database takes them. Most are the very one of the row before."""
    connection = connections[DEFAULT_DB_ALIAS]
    last = prepared = object()
    for row in rows:
        if (value := field.pre_save(row, True)) is not last:
            last, prepared = value, field.get_db_prep_save(value, connection)
        yield prepared
