from contextlib import closing

import pytest
from django.db import connection


@pytest.mark.django_db
def test_a_session_compiles_no_queries_even_where_the_server_would():
    other = connection.copy()
    other.settings_dict["OPTIONS"]["options"] = "-c jit=on"

    with closing(other), other.cursor() as cursor:
        cursor.execute("SHOW jit")
        assert cursor.fetchone() == ("off",)
