"""The manager of every model's history."""

from functools import cache
from typing import Any

from simple_history import manager


class HistoryManager(manager.HistoryManager):
    """Makes its class once. simple-history asks for a new one each time that `history` is read, and at every save."""

    @classmethod
    @cache
    def from_queryset(cls, queryset_class: Any, class_name: str | None = None) -> Any:
        return super().from_queryset(queryset_class, class_name)
