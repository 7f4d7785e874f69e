"""Writes made-up rows in bulk. A column that the caller does not name is filled from the model, so none goes stale."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import connection
from django.db.models import Field, Model


@contextmanager
def unchecked() -> Iterator[Any]:
    """Yield a cursor that fires no triggers: checking millions of made-up rows would outlast the benchmark."""
    with connection.cursor() as cursor:
        cursor.execute("SET session_replication_role = replica")
        yield cursor
        cursor.execute("RESET session_replication_role")


def copy_rows(model: type[Model], columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write rows through COPY, with the model's defaults in the other columns."""
    defaults = _defaults(model, columns)
    statement, rest = f"COPY {model._meta.db_table} ({_listed([*columns, *defaults])}) FROM STDIN", [*defaults.values()]
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row((*row, *rest))


def insert_rows(model: type[Model], source: str, given: Mapping[str, object], **columns: str) -> None:
    """Insert a row for each of a source's, unchecked. `source` follows FROM, and each column is an SQL expression."""
    defaults = _defaults(model, columns)
    values = columns | {column: f"%(default_{column})s" for column in defaults}
    select = f"SELECT {', '.join(values.values())} FROM {source}"  # noqa: S608 - our own SQL
    parameters = {f"default_{column}": value for column, value in defaults.items()} | dict(given)
    with unchecked() as cursor:
        cursor.execute(f"INSERT INTO {model._meta.db_table} ({_listed(values)}) {select}", parameters)
        cursor.execute(f"ANALYZE {model._meta.db_table}")


def repeat_rows(model: type[Model], source: str, given: Mapping[str, object], **changed: str) -> None:
    """Insert a copy of a stored row for each row of a source, whose SQL calls the original `model`."""
    insert_rows(model, source, given, **{column: f"model.{column}" for column in _fields(model)} | changed)


def _fields(model: type[Model]) -> dict[str, "Field[Any, Any]"]:
    return {str(each.column): each for each in model._meta.concrete_fields if not (each.primary_key or each.generated)}


def _defaults(model: type[Model], named: Collection[str]) -> dict[str, object]:
    """Return what Django would save in the other columns, leaving out those that the database fills alike."""
    blank, others = model(), {column: field for column, field in _fields(model).items() if column not in named}
    values = {
        column: field.get_db_prep_save(field.pre_save(blank, add=True), connection)
        for column, field in others.items()
        if not field.has_db_default()
    }
    return {column: value for column, value in values.items() if value is not None}


def _listed(columns: Iterable[str]) -> str:
    return ", ".join(map(connection.ops.quote_name, columns))
