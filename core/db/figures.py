"""Reads tens of thousands of rows of numbers and dates, at about half the cost of `values_list`."""

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from django.contrib.postgres.aggregates import StringAgg
from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Func, IntegerField, QuerySet, TextField

Key = tuple[Any, ...]


class _Ordinal(Func):
    """A date as `date.toordinal` gives it. Its own text would depend on the server's settings."""

    template = "(%(expressions)s - DATE '0001-01-01' + 1)"
    output_field = IntegerField()


def columns_by(rows: QuerySet[Any], keys: Sequence[str], names: Sequence[str]) -> dict[Key, list[list[Any]]]:
    """Return, by the key fields in order, the rows as a column for each named decimal, integer or date field.

    A group comes as one text, and a value that repeats is made once. A decimal keeps its trailing zeros.
    """
    decimal, integer, day = _reader(Decimal), _reader(int), _reader(lambda cell: date.fromordinal(int(cell)))
    kinds = [rows.model._meta.get_field(name).get_internal_type() for name in names]
    readers = [{"DecimalField": decimal, "DateField": day}.get(kind, integer) for kind in kinds]
    written = (_Ordinal(name) if read is day else name for name, read in zip(names, readers, strict=True))
    row = Func(*written, function="concat", arg_joiner=", ' ', ", output_field=TextField())  # a null is left empty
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


def _reader(parse: Callable[[str], Any]) -> Callable[[str], Any]:
    return cache(lambda cell: parse(cell) if cell else None)
