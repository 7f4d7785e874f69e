"""Reading what is typed into a form, or sent to the API, as the same cell of a file would be read."""

from contextlib import suppress
from functools import cache
from typing import Any

from django.db.models import Model

from core.importers.schema.columns import Choice, Column, Date, Number, Text, YesNo
from core.importers.schema.references import DatedReference, Reference
from core.importers.schema.tables import all_tables
from core.importers.values.cells import Ambiguous, BadCell, as_reloaded, tidy

ANY_DATE = Date("date")
ANY_NUMBER = Number("number", signed=True)
# No date, number or code is spelled at such length.
LONGEST = 100


@cache
def typed_columns(model: type[Model]) -> dict[str, Column]:
    """Return, by field, the columns of a model's table whose values a form takes as typed text."""
    columns = (column for table in all_tables() if table.records().model is model for column in table.columns)
    picked = (Choice, YesNo, Reference, DatedReference)
    return {column.field: column for column in columns if not isinstance(column, picked)}


def read_typed(column: Column, typed: Any) -> Any:
    """Return typed text as a column reads it. What it cannot read comes back as it is, for its field to refuse."""
    if not isinstance(typed, str) or "\0" in typed:
        return typed
    if type(column) is Text:
        return as_reloaded(typed)
    if len(typed) <= LONGEST and (text := tidy(typed)):
        with suppress(BadCell):
            try:
                return column.parse(text)
            except Ambiguous as doubt:
                return doubt.settle()
    return typed
