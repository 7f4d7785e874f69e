"""The records that the tables of these tests name, and a way to see what a file would store."""

from django.db import transaction

from core.importers import load
from core.importers.exporting.export import rows_of
from core.importers.schema.tables import table_named
from tests.files import load_texts

REGISTER = {"security": "YARD", "date": "2025-06-30"}


def load_books():
    load_texts(
        entities="code,name,kind\nYARD,ПАО «Северная верфь»,company",
        securities="""
            code,name,issuer,type,currency,face
            YARD,Верфь,YARD,ordinary,RUB,1
            BOND,Верфь-01,YARD,corporate_bond,RUB,1000
            EURO,Верфь-27,YARD,corporate_bond,USD,1000
        """,
        issued="security,from,issued\nYARD,2020-01-01,1000000000",
        portfolios="code,name,kind\nP1,First,savings",
    ).raise_faults()


def stored(source, table, columns, **options):
    """Load a file, and return its report and these columns of the table's rows. Nothing stays saved."""
    with transaction.atomic():
        report = load([source], None, given=REGISTER if table == "registers" else {}, **options)
        at = [list(table_named(table).lookups).index(name) for name in columns]
        rows = [tuple(row[each] for each in at) for row in rows_of(table_named(table))]
        transaction.set_rollback(True)
    return report, rows
