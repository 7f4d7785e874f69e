import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from core.db import schema

pytestmark = pytest.mark.django_db


@pytest.fixture
def migrated(settings):
    """Record every migration as applied, and return the last of each app."""
    settings.MIGRATION_MODULES = {}
    recorder, graph = MigrationRecorder(connection), MigrationLoader(None).graph
    recorder.ensure_schema()
    recorder.flush()
    recorder.migration_qs.bulk_create(recorder.Migration(app=app, name=name) for app, name in graph.nodes)
    return dict(graph.leaf_nodes())


def test_a_current_database_is_known_without_reading_the_migrations(migrated, monkeypatch):
    monkeypatch.delattr(schema, "MigrationExecutor")

    assert not schema.is_behind()


@pytest.mark.parametrize("app", ["valuation", "axes"])
def test_one_pending_migration_is_noticed(migrated, app):
    MigrationRecorder(connection).record_unapplied(app, migrated[app])

    assert schema.is_behind()
