"""A part is compressed already, so PostgreSQL need not try to compress it again."""

from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("core", "0012_search_and_feed")]

    operations = [
        migrations.RunSQL(
            "ALTER TABLE core_sharedpart ALTER content SET STORAGE EXTERNAL",
            "ALTER TABLE core_sharedpart ALTER content SET STORAGE EXTENDED",
        ),
    ]
