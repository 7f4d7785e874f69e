from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("valuation", "0021_shared_parts")]

    # Removing a trigger leaves its function behind, which a new installation does not have.
    operations = [
        migrations.RunSQL(
            "DROP FUNCTION IF EXISTS pgtrigger_joins_the_chain_a38d1()", migrations.RunSQL.noop, elidable=True
        )
    ]
