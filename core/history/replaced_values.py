"""Finds the values that a load replaced.

Hand-kept records have them in their history; other storage registers a finder.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db.models import QuerySet

from core.engine.registry import ListRegistry
from core.history import diffs
from core.models import Audited, Load, Loaded

Replacement = tuple[str, list[diffs.FieldChange]]  # the record's name, and what changed in it


@dataclass(frozen=True)
class ReplacedRows:
    """Rows that record replacements, and the function that words a page of them."""

    rows: QuerySet[Any]
    tell: Callable[[Sequence[Any]], list[Replacement]]


REPLACED_ROW_FINDERS: ListRegistry[Callable[[Load], ReplacedRows]] = ListRegistry("finder of replaced rows")


def replaced_rows(load: Load) -> Iterator[ReplacedRows]:
    yield from (find(load) for find in REPLACED_ROW_FINDERS)
    for model in apps.get_models():
        if issubclass(model, Audited) and issubclass(model, Loaded):
            # An edit by hand may go on naming the load, so only the first version that does is its work.
            firsts = model.history.filter(load=load).order_by("id", "history_id").distinct("id").values("pk")
            yield ReplacedRows(model.history.filter(pk__in=firsts, history_type="~").order_by("pk"), _from_history)


def _from_history(versions: Sequence[Any]) -> list[Replacement]:
    return [
        (entry.record, [change for change in entry.changes if change.label != Load._meta.verbose_name])
        for entry in diffs.entries(versions)
    ]
