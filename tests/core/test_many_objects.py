import gc

import pytest

from core.db.lookups import among
from core.engine.collector import collector_paused
from core.models import User


@pytest.mark.django_db
@pytest.mark.parametrize("others", [0, 50])
def test_few_ids_and_many_find_the_same_rows(others):
    wanted, _unwanted = (User.objects.create(username=name) for name in ("wanted", "unwanted"))
    assert list(User.objects.filter(pk__in=among([wanted.pk, wanted.pk, *range(-others, 0)]))) == [wanted]


def test_the_collector_is_left_as_it_was_found_even_after_an_error():
    @collector_paused()
    def work():
        with collector_paused():
            pass
        raise LookupError(gc.isenabled())

    with pytest.raises(LookupError, match="False"):
        work()
    assert gc.isenabled()
