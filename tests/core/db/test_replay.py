"""Migrations do the same with the classes that are spared as with those that Django would build."""

import pytest
from django.db import connection, migrations, models
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState

from core.db.replay import SparingState
from tests.upgrade.databases import contents, empty_database, structure

pytestmark = pytest.mark.django_db


def key():
    return ("id", models.AutoField(primary_key=True))


def to(model, **options):
    return models.ForeignKey(f"demo.{model}", models.PROTECT, null=True, **options)


def moor(apps, editor):
    """Django refuses a record of any class but the one that the relation knows."""
    berth = apps.get_model("demo", "Berth").objects.create(code="N1")
    apps.get_model("demo", "Ship").objects.create(berth=berth, home=berth)
    assert apps.get_model("demo", "Ship").objects.get(berth__depth=7).berth.depth == 7
    editor.connection.check_constraints()


def history():
    return [
        migrations.CreateModel("Berth", [key()]),
        migrations.CreateModel("Ship", [key(), ("berth", to("Berth"))]),
        migrations.CreateModel("Crew", [key(), ("ships", models.ManyToManyField("demo.Ship"))]),
        migrations.CreateModel("Ferry", [], options={"proxy": True}, bases=("demo.ship",)),
        migrations.AddField("Ship", "flag", models.CharField(max_length=2, unique=True, null=True)),
        migrations.AddField("Crew", "ferry", to("Ferry", to_field="flag", related_name="+")),
        migrations.AddField("Berth", "code", models.CharField(max_length=5, unique=True)),
        migrations.AddField("Ship", "home", to("Berth", to_field="code", related_name="+")),
        migrations.AddField("Berth", "depth", models.IntegerField(default=7)),
        migrations.RunPython(moor),
        migrations.AddField("Crew", "berth", to("Berth")),
        migrations.AlterField("Berth", "id", models.BigAutoField(primary_key=True)),
        migrations.AlterField("Berth", "code", models.CharField(max_length=9, unique=True)),
        migrations.AlterField("Ship", "id", models.BigAutoField(primary_key=True)),
        migrations.RenameModel("Berth", "Quay"),
        migrations.RemoveField("Quay", "depth"),
    ]


def made_with(state):
    state.apps  # noqa: B018 - built at the start, as by `migrate`
    with empty_database():
        for operation in history():
            migration = migrations.Migration("step", "demo")
            migration.operations = [operation]
            with connection.schema_editor() as editor:
                state = migration.apply(state, editor)
        connection.check_constraints()
        MigrationRecorder(connection).ensure_schema()
        return structure(), contents()


def test_relations_follow_each_change():
    assert made_with(SparingState()) == made_with(ProjectState())


def test_migrate_uses_it():
    assert isinstance(MigrationExecutor(connection).migrate([], plan=[]).clone(), SparingState)
