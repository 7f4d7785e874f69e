from django.core.management import call_command
from django.db.migrations.loader import MigrationLoader


def test_the_migrations_lead_to_todays_models(db, settings):
    settings.MIGRATION_MODULES = {}
    call_command("makemigrations", check=True, dry_run=True)


def test_every_migration_can_run_inside_a_transaction(settings):
    """A restore, and an upgrade of the embedded database, apply them all in one."""
    settings.MIGRATION_MODULES = {}
    assert [key for key, migration in MigrationLoader(None).disk_migrations.items() if not migration.atomic] == []
