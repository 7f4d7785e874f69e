"""A schema that is built straight from the models must be the one that its migrations would make."""

import pytest
from django.core.management import call_command
from django.core.management.commands import migrate
from django.db import ProgrammingError, connection, migrations, models
from django.db.migrations.loader import MigrationLoader

from core.db import schema
from tests.upgrade.databases import contents, empty_database, sql, structure


def seed(apps, editor):
    berth = apps.get_model("demo", "Berth")
    berth.objects.create(name="Южный", parent=berth.objects.create(name="Северный"))


HISTORY = {
    "0001_berths": [
        migrations.CreateModel(
            "Berth",
            [
                ("id", models.AutoField(primary_key=True)),
                ("name", models.TextField()),
                ("parent", models.ForeignKey("demo.Berth", models.PROTECT, null=True)),
            ],
        )
    ],
    "0002_seed": [migrations.RunPython(seed)],  # it leaves a check of the foreign key pending
    "0003_title": [migrations.RenameField("Berth", "name", "title")],
    "0004_depth": [migrations.AddField("Berth", "depth", models.IntegerField(default=7))],
    "0005_sql": [
        migrations.RunSQL("CREATE FUNCTION deepest() RETURNS int RETURN (SELECT max(depth) FROM demo_berth)"),
        migrations.RunSQL("CREATE INDEX by_title ON demo_berth (lower(title))"),
    ],
}


@pytest.fixture
def small_history(monkeypatch):
    """Stand in for the project's migrations, with some that run code and SQL."""

    def load_disk(loader):
        loader.disk_migrations, loader.unmigrated_apps, loader.migrated_apps = {}, set(), {"demo"}
        for name, operations in HISTORY.items():
            migration = migrations.Migration(name, "demo")
            migration.operations, migration.dependencies = operations, list(loader.disk_migrations)[-1:]
            loader.disk_migrations["demo", name] = migration

    monkeypatch.setattr(MigrationLoader, "load_disk", load_disk)
    monkeypatch.setattr("django.core.management.commands.migrate.emit_post_migrate_signal", lambda *a, **k: None)


def replay():
    """Run each migration as `migrate` does on a server, where each has a commit of its own."""
    command = migrate.Command()
    command.migration_progress_callback = lambda *event: connection.check_constraints()
    call_command(command, verbosity=0, skip_checks=True)


def made_by(way):
    with empty_database():
        way()
        connection.check_constraints()
        return structure(), contents()


def test_code_and_sql_in_a_migration_are_run(db, small_history):
    assert made_by(schema.build) == made_by(replay)
    with empty_database():
        schema.build()
        assert sql("SELECT title, deepest() FROM demo_berth ORDER BY id") == [("Северный", 7), ("Южный", 7)]


def test_an_earlier_schema_is_brought_up_to_date_in_one_transaction(db, small_history):
    with empty_database():
        schema.build({("demo", "0001_berths")})
        sql("INSERT INTO demo_berth (name) VALUES ('Старый')")
        schema.bring_up_to_date()
        assert sql("SELECT title, depth FROM demo_berth ORDER BY id") == [("Старый", 7), ("Северный", 7), ("Южный", 7)]


def test_a_migration_that_fails_undoes_those_before_it(db, small_history):
    with empty_database():
        schema.build({("demo", "0001_berths")})
        sql("CREATE INDEX by_title ON demo_berth (name)")
        before = structure(), contents()
        with pytest.raises(ProgrammingError, match="by_title"):
            schema.bring_up_to_date()
        assert (structure(), contents()) == before


@pytest.mark.sweep
def test_a_new_embedded_database_is_the_one_that_the_migrations_make(db):
    (built, built_rows), (replayed, replayed_rows) = made_by(schema.create), made_by(replay)
    assert set(built) ^ set(replayed) == set()
    assert built == replayed
    assert built_rows == replayed_rows
    assert built_rows["valuation_policyversion"]
