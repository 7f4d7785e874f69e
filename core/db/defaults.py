"""Installs the data that ships with an app: roles, methodologies and the like."""

import tomllib
from collections.abc import Callable
from decimal import Decimal
from importlib.resources import files
from typing import Any

from django.apps import AppConfig
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models.signals import post_migrate
from django.utils.module_loading import import_string

from core.presentation import change_reasons


def after_migrating(app: AppConfig, installer: Callable[[], object] | str) -> None:
    """Call an installer, given as a function or its dotted path, after each `migrate`.

    It uses today's models, so it waits until no migration is pending.
    """

    def install(**signal: Any) -> None:
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            with transaction.atomic():
                (import_string(installer) if isinstance(installer, str) else installer)()

    path = installer if isinstance(installer, str) else f"{installer.__module__}.{installer.__qualname__}"
    post_migrate.connect(install, sender=app, weak=False, dispatch_uid=path)


def read_defaults(package: str, name: str) -> dict[str, Any]:
    """Read a TOML file in a package, with its numbers exact."""
    return tomllib.loads((files(package) / name).read_text("utf-8"), parse_float=Decimal)


def defaults_reason() -> str:
    """Return the reason that the history gives for a record that an installer saved."""
    return str(change_reasons.DEFAULTS_INSTALLED)
