from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("valuation", "0022_unused_trigger_function"),
    ]

    operations = [
        migrations.AlterField(
            model_name="navcheckpoint",
            name="edition",
            field=models.PositiveSmallIntegerField(db_index=True),
        ),
        migrations.AlterField(
            model_name="navcheckpoint",
            name="position",
            field=models.BigIntegerField(db_index=True),
        ),
    ]
