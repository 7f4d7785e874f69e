"""Runs the whole day once for each line of its input, and prints the time and the figures.

`benchmarks.release` starts it with the first release on the path, so every name here is that release's.
"""

import json
import os
import sys

import django


def main(scale: float, years: int) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    from django.db import connection
    from django.db.backends.postgresql.base import DatabaseWrapper

    from benchmarks import back_office
    from benchmarks.measuring import seconds
    from benchmarks.works.day import DAY, whole_day
    from indices.models import Value
    from valuation.models import Nav, Valuation

    # Or the tables on its server would have no triggers, unlike those of any installation.
    DatabaseWrapper.SchemaEditorClass = connection.SchemaEditorClass
    with back_office.server() as site:
        with connection.cursor() as cursor:  # that release's generator of operations forgets this column
            cursor.execute("ALTER TABLE valuation_operation ALTER subordinated SET DEFAULT false")
        back_office.prepare(scale, years, DAY, DAY)
        back_office.copy(site, back_office.WORKING, "morning")
        print(flush=True)
        for _line in sys.stdin:
            back_office.copy(site, "morning", back_office.WORKING)
            took = seconds(whole_day)
            owners = ((Valuation, "security"), (Value, "index"), (Nav, "portfolio"))
            figures = {
                f"{owner} {code}": str(value)
                for model, owner in owners
                for code, value in model._default_manager.filter(date=DAY).values_list(f"{owner}__code", "value")
            }
            print(json.dumps({"seconds": took, "figures": figures}), flush=True)


if __name__ == "__main__":
    main(float(sys.argv[1]), int(sys.argv[2]))
