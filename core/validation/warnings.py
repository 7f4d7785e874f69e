"""The warnings about records that are allowed but unlikely. Files, forms and the API all ask for them here."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from core.engine.registry import ListRegistry
from core.presentation.formatting import number
from core.validation.periods import IN_THE_FUTURE, dated_ahead

# Above this, a rate in percent is more likely in basis points.
HIGHEST_PERCENT = 100


class RecordWarning(NamedTuple):
    """A warning about one field of a saved record. One that `doubts_unit` is not for a publisher's own feed."""

    record: Any
    field: str
    message: str
    doubts_unit: bool = False

    @property
    def label(self) -> str:
        return str(capfirst(self.record._meta.get_field(self.field).verbose_name))

    def __str__(self) -> str:
        return f"{self.label}: {self.message}"


Check = Callable[[Sequence[Any]], Iterable[RecordWarning]]

_checks: ListRegistry[tuple[type[Model], Check]] = ListRegistry("check of records")


def register_check(model: type[Model], check: Check) -> None:
    """Register a function that takes many saved records of a model, and yields warnings in a few queries."""
    _checks.append((model, check))


def warnings_about(records: Iterable[Model]) -> list[RecordWarning]:
    """Return the warnings about records that have just been saved, in a transaction that may yet be undone."""
    found, by_model = list[RecordWarning](), defaultdict(list)
    for record in records:
        by_model[record._meta.concrete_model].append(record)
        found += [RecordWarning(record, name, str(IN_THE_FUTURE)) for name in dated_ahead(record)]
    return found + [warning for model, check in _checks if model in by_model for warning in check(by_model[model])]


def percent_warnings(record: Model, field: str, least: Decimal, most: int = HIGHEST_PERCENT) -> Iterator[RecordWarning]:
    """Yield a warning if a percentage is so small that it may be a fraction, or so large that it is none."""
    value = getattr(record, field)
    if value and abs(value) < least:
        message = _("This is read as %(value)s%%. If it is a fraction, write %(percent)s.")
        yield RecordWarning(record, field, message % {"value": number(value), "percent": number(value * 100)}, True)
    elif value and abs(value) > most:
        message = _("This is read as %(value)s%%. If it is in basis points, write %(percent)s.")
        yield RecordWarning(record, field, message % {"value": number(value), "percent": number(value / 100)}, True)
