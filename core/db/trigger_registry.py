"""Indexes pgtrigger's registry, which otherwise reads every trigger again to check each new one for a clash."""

from typing import Any

from pgtrigger import registry


class _IndexedRegistry(registry._Registry):
    """The same checks, on look-ups that are kept up to date in place of the properties that rebuild them."""

    pg_function_names: Any = None
    by_db_table: Any = None

    def __setitem__(self, key: str, value: Any) -> None:
        super().__setitem__(key, value)
        self.index(*value)

    def __delitem__(self, key: str) -> None:
        super().__delitem__(key)
        self.index_all()

    def index(self, model: Any, trigger: Any) -> None:
        self.pg_function_names.add(trigger.get_pgid(model))
        self.by_db_table[model._meta.db_table, trigger.name] = trigger

    def index_all(self) -> None:
        self.pg_function_names, self.by_db_table = set(), {}
        for model, trigger in self.values():
            self.index(model, trigger)


def install() -> None:
    """Make registering a trigger take constant time. With hundreds of them, it was a sixth of every start."""
    indexed: Any = registry._registry
    indexed.__class__ = _IndexedRegistry
    indexed.index_all()
