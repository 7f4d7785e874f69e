from django.core.management import call_command


def test_the_migrations_lead_to_todays_models(db, settings):
    settings.MIGRATION_MODULES = {}
    call_command("makemigrations", check=True, dry_run=True)
