"""Reads tens of thousands of rows of dates and numbers as a text for each column, which is quicker than by rows."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import connection, models
from django.db.models import QuerySet

_Form = tuple[str, Callable[[str], Any]]

# The SQL that writes a column's value, and the function that reads it. A date's own text depends on the server.
_FORMS: dict[type[Any], _Form] = {
    models.DateField: ("{} - DATE '0001-01-01' + 1", lambda text: date.fromordinal(int(text))),
    models.DecimalField: ("{}", Decimal),
    models.IntegerField: ("{}", int),
}


def columns_of(rows: QuerySet[Any], *names: str) -> list[list[Any]]:
    """Return a list of values for each of the model's fields that is named, with the rows in no particular order.

    The fields hold dates, decimals or integers. Values that are written alike are one object.
    """
    forms = [_form_of(rows.model._meta.get_field(name)) for name in names]
    aliases = [f"c{place}" for place in range(len(names))]
    # The aggregates of one query are fed each row together, so their texts stay in step.
    texts = ", ".join(
        f"string_agg(coalesce(({written.format(alias)})::text, ''), ',')"
        for (written, _read), alias in zip(forms, aliases, strict=True)
    )
    try:
        source, parameters = rows.order_by().values_list(*names).query.sql_with_params()
    except EmptyResultSet:
        return [[] for _name in names]
    query = f"SELECT {texts} FROM ({source}) source ({', '.join(aliases)})"  # noqa: S608 - the ORM's own text
    with connection.cursor() as cursor:
        cursor.execute(query, parameters)
        return [_values(text, read) for text, (_written, read) in zip(cursor.fetchone(), forms, strict=True)]


def _form_of(field: Any) -> _Form:
    stored = field.target_field if field.is_relation else field
    for kind, form in _FORMS.items():
        if isinstance(stored, kind) and not isinstance(stored, models.DateTimeField):
            return form
    raise TypeError(f"{field} holds neither dates nor numbers.")


def _values(column: str | None, read: Callable[[str], Any]) -> list[Any]:
    texts = [] if column is None else column.split(",")
    known = {text: read(text) if text else None for text in set(texts)}
    return list(map(known.__getitem__, texts))
