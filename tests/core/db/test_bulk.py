from decimal import Decimal

import pytest

from core.db.bulk import copy_values
from tests.upgrade.databases import sql

pytestmark = pytest.mark.django_db

NUMBERS = ["0", "-0.00", "0E-12", "1E+3", "1E+4", "1.500", "-1E-9", "10000.0000", "1" * 60 + ".5", "0." + "3" * 100]


def test_a_copied_number_has_the_digits_of_one_given_as_text():
    sql("CREATE TEMPORARY TABLE copied (given text, number numeric, numbers numeric[])")
    rows = [(each, Decimal(each), [Decimal(each)]) for each in NUMBERS]
    copy_values("copied", ["given", "number", "numbers"], rows)

    stored = sql("SELECT given::numeric::text, number::text, numbers[1]::text FROM copied")
    assert [len(set(row)) for row in stored] == [1] * len(NUMBERS)
