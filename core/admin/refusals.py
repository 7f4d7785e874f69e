"""Shows a refused write as an error on its form."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import DatabaseError, transaction

from core.validation.errors import NotAllowed, Refused, database_refusal


@contextmanager
def refusals_as_form_errors(report: Callable[[str], object]) -> Iterator[None]:
    """Run a write as a whole. If a service or a database guard refuses it, undo it and report why."""
    try:
        with transaction.atomic():
            yield
    except NotAllowed:
        raise
    except Refused as refusal:
        report(str(refusal))
    except DatabaseError as error:
        if not (why := database_refusal(error)):
            raise
        report(why)
