"""A COPY that stays open, so that the database takes in some rows while the next are being read."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db import connection


class OpenCopy:
    """Rows on their way into a table. No query can run in the middle of a COPY, so one ends it, and `add` resumes."""

    def __init__(self, statement: str) -> None:
        self.statement = statement
        self._copy: Any = None
        self._ending = ExitStack()

    @contextmanager
    def kept_open(self) -> Iterator[None]:
        """Let `add` be called. Whatever stops the caller between two calls, the connection is left fit for use."""
        try:
            with connection.execute_wrapper(self._end_before):
                yield
        finally:
            self._end()

    def add(self, rows: Iterable[Sequence[Any]]) -> None:
        copy, self._copy = self._copy, None
        with connection.wrap_database_errors, self._ending as ending:  # a failure here abandons the COPY
            if copy is None:
                copy = ending.enter_context(ending.enter_context(connection.cursor()).copy(self.statement))
            for row in rows:
                copy.write_row(row)
            self._copy, self._ending = copy, ending.pop_all()

    def _end(self) -> None:
        self._copy = None
        with connection.wrap_database_errors:
            self._ending.close()

    def _end_before(self, execute: Callable[..., Any], *query: Any) -> Any:
        self._end()
        return execute(*query)
