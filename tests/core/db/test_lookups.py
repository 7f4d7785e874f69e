import pytest

from core.db import lookups
from market.models import Entity

ODD = ['A"B', "A\\B", "A,B", "{A}", "%s", "NULL", "Ёж"]


@pytest.mark.parametrize("absent", [0, 100])
def test_codes_are_matched_as_they_are_spelled_however_many(db, absent):
    Entity.objects.bulk_create(Entity(code=code, name=code, kind="company") for code in [*ODD, "A", "B"])
    asked = lookups.among_codes([*ODD, *map(str, range(absent))])
    assert {each.code for each in Entity.objects.filter(code__in=asked)} == set(ODD)
