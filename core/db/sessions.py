"""The settings that each database session starts with."""

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created


def register() -> None:
    connection_created.connect(switch_off_jit)


def switch_off_jit(connection: BaseDatabaseWrapper, **signal: object) -> None:
    """Keep PostgreSQL from compiling queries, which takes seconds for a list that it would answer in milliseconds.

    It is not among the connection's options, since a pooler would refuse it there.
    """
    if connection.vendor == "postgresql":
        connection.connection.execute("SET jit = off")
