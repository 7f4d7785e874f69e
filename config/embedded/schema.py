"""Keeps the embedded database's schema up to date, since nobody administers it."""

import threading

from django.db.backends.base.base import BaseDatabaseWrapper

from config.embedded.locks import exclusively

_threads = threading.RLock()
_checked: set[str] = set()


def migrate_once(connection: BaseDatabaseWrapper) -> None:
    home = connection.settings_dict["HOME"]
    with _threads:
        if home in _checked:
            return
        _checked.add(home)
        try:
            with exclusively(home / "migrate.lock"):
                _migrate(connection)
        except Exception:
            _checked.remove(home)  # the server may have died, and the next connection must try again
            raise


def _migrate(connection: BaseDatabaseWrapper) -> None:
    from core.db import schema  # it needs the database backend, which imports this module

    if schema.has_every_migration():  # as at nearly every start
        return
    if not connection.introspection.table_names():
        schema.create()
    elif schema.is_behind():
        schema.bring_up_to_date()
