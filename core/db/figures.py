"""Reads tens of thousands of rows of numbers, at about half the cost of `values_list`."""

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from decimal import Decimal
from functools import cache
from typing import Any

from django.contrib.postgres.aggregates import StringAgg
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import DecimalField, Func, QuerySet, TextField

Key = tuple[Any, ...]


def columns_by(rows: QuerySet[Any], keys: Sequence[str], names: Sequence[str]) -> dict[Key, list[list[Any]]]:
    """Return, by the key fields in order, the rows as a column for each named decimal or integer field.

    A group comes as one text, and a number that repeats is made once. It keeps its trailing zeros.
    """
    decimal, integer = _reader(Decimal), _reader(int)
    readers = [decimal if isinstance(rows.model._meta.get_field(name), DecimalField) else integer for name in names]
    row = Func(*names, function="concat", arg_joiner=", ' ', ", output_field=TextField())  # a null is left empty
    groups = rows.values_list(*keys).annotate(figures=StringAgg(row, " ")).order_by(*keys)
    found = {}
    # Streamed, so that the database writes the next group while this one is read.
    with (
        suppress(EmptyResultSet),
        connection.cursor() as cursor,
        connection.wrap_database_errors,
        closing(cursor.stream(*groups.query.sql_with_params())) as stream,
    ):
        for *key, text in stream:
            cells = text.split(" ")
            found[tuple(key)] = [list(map(read, cells[place :: len(names)])) for place, read in enumerate(readers)]
    return found


def _reader(number: Callable[[str], Any]) -> Callable[[str], Any]:
    return cache(lambda cell: number(cell) if cell else None)
