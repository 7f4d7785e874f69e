"""Builds the schema at any set of migrations, and brings it up to date in one transaction."""

from collections.abc import Collection
from importlib.util import find_spec
from pkgutil import iter_modules
from typing import Any

import pgtrigger.migrations
from django.apps import apps
from django.core.management import call_command
from django.core.management.commands import migrate
from django.core.management.sql import emit_post_migrate_signal
from django.db import connection, transaction
from django.db.migrations import Migration, operations
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.operations.base import Operation
from django.db.migrations.recorder import MigrationRecorder

Key = tuple[str, str]  # of a migration: its app and its name

# What the operations of these modules do to an empty database can be read off the models that they lead to.
_DECLARATIVE = {operations.CreateModel.__module__, operations.AddField.__module__, pgtrigger.migrations.__name__}
# Libraries' migrations whose code only mends existing rows, though it is not marked `elidable`.
_MENDING = {
    ("auth", "0011_update_proxy_permissions"),
    ("axes", "0007_alter_accessattempt_unique_together"),
    ("contenttypes", "0002_remove_content_type_name"),
}


@transaction.atomic
def create() -> None:
    """Give an empty database today's schema and what ships with it, as `migrate` would."""
    build()
    emit_post_migrate_signal(verbosity=0, interactive=False, db=connection.alias)


@transaction.atomic
def build(migrations: Collection[Key] | None = None) -> None:
    """Give an empty database what these migrations make, or by default all of them. Nothing that ships is installed.

    To replay them is slow, so the tables are created straight from the models that they lead to. But a migration
    with code or SQL of its own is really run, and so is each that depends on it.
    """
    executor = MigrationExecutor(connection, _settle)
    graph = executor.loader.graph
    everything = [migration for migration, _ in executor.migration_plan(graph.leaf_nodes(), clean_start=True)]
    wanted = [each for each in everything if migrations is None or _key(each) in migrations]
    direct: dict[Key, Migration] = {}
    for migration in wanted:
        parents = graph.node_map[_key(migration)].parents
        if _is_declarative(migration) and all(parent.key in direct for parent in parents):
            direct[_key(migration)] = migration
    # Not today's classes, even for today's schema: Django gives their many-to-many tables another type of key.
    state = executor.loader.project_state(list(direct))
    with connection.schema_editor() as editor:
        for model in state.apps.get_models():
            if model._meta.managed and not model._meta.proxy:
                editor.create_model(model)
    executor.recorder.ensure_schema()
    records = executor.recorder.migration_qs
    records.bulk_create(records.model(app=app, name=name) for app, name in direct)
    if rest := [(each, False) for each in wanted if _key(each) not in direct]:
        MigrationExecutor(connection, _settle).migrate([], plan=rest)


def has_every_migration() -> bool:
    """Return whether each migration on disk is recorded as applied. It imports none of them."""
    return _on_disk() <= MigrationRecorder(connection).applied_migrations().keys()


def is_behind() -> bool:
    """Return whether any migration is pending."""
    if has_every_migration():
        return False
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def _on_disk() -> set[Key]:
    """Return every module that Django could take for a migration, without importing any."""
    found: set[Key] = set()
    for app in apps.get_app_configs():
        package = MigrationLoader.migrations_module(app.label)[0]
        if package and (spec := find_spec(package)):
            found |= {(app.label, module.name) for module in iter_modules(spec.submodule_search_locations or [])}
    return found


@transaction.atomic
def bring_up_to_date() -> None:
    """Apply the pending migrations and install what ships: all of it, or nothing."""
    call_command(_Migrate(), interactive=False, verbosity=0, skip_checks=True)


class _Migrate(migrate.Command):
    def migration_progress_callback(self, action: str, migration: Any = None, fake: bool = False) -> None:
        _settle(action)


def _settle(action: str, *details: Any) -> None:
    """Run a migration's deferred checks as its own commit would, since a table with any pending cannot be altered."""
    if action == "apply_success":
        connection.check_constraints()


def _is_declarative(migration: Migration) -> bool:
    return _key(migration) in _MENDING or all(map(_needs_no_run, migration.operations))


def _needs_no_run(operation: Operation) -> bool:
    return operation.elidable or type(operation).__module__ in _DECLARATIVE


def _key(migration: Migration) -> Key:
    return migration.app_label, migration.name
