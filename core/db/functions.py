"""SQL functions that Django lacks."""

from django.db.models import Func, IntegerField


class OctetLength(Func):
    """The bytes in a text, which PostgreSQL knows without reading it."""

    function = "octet_length"
    output_field = IntegerField()
