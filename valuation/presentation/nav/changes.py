"""In words: how a line differs between two statements, and an operation's record from what a NAV counted."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from core.presentation import formatting
from valuation.engine.nav.revisions import Revision
from valuation.models import OpeningBalance, Operation, labels
from valuation.selectors.nav.counted import OperationChange

_MONEY = ("amount", "counter_amount", "principal", "returned", "accrued", "commission")
_PARTICULARS: dict[str, tuple[Any, dict[Any, Any]]] = {
    "item": (_("Line"), labels.ITEMS),
    "security": (_("Security"), {}),
    "party": (_("counterparty"), {}),
    "estate": (_("property"), {}),
    "currency": (_("Currency"), {}),
    "quantity": (_("Quantity"), {}),
    "measure": (_("Measured by"), labels.MEASURES),
    "type": (_("Type of price"), labels.PRICE_TYPES),
    "due": (_("Due"), {}),
}


@dataclass(frozen=True)
class ChangedOperation:
    """An operation that has changed since a NAV was struck. `operation` is its id, unless it has been deleted.

    An opening balance has its id in `balance` instead.
    """

    reference: str
    operation: int | None
    counted: Decimal | None
    currency: str
    changes: list[str]
    balance: int | None = None


def particulars_of(revision: Revision) -> list[str]:
    """Return a sentence for each thing, besides the value, in which a line was revised."""
    said = []
    for name in revision.particulars:
        label, choices = _PARTICULARS[name]
        values = (getattr(line, name) for line in (revision.was, revision.line))
        said.append(_arrow(label, *(choices.get(value) or _plain(value) for value in values)))
    return said


def changed_operation(change: OperationChange) -> ChangedOperation:
    then, now = change.counted, change.record
    if then is None:
        said = [str(_("Not counted: it was entered or brought forward later."))]
    elif now is None:
        said = [str(_("Deleted since."))]
    elif now.reversed_at:
        said = [str(_("Reversed and replaced since.") if hasattr(now, "replacement") else _("Reversed since."))]
    else:
        said = field_changes(then, now, change.fields)
    either: Any = then or now
    operation, balance = (now.pk if isinstance(now, model) else None for model in (Operation, OpeningBalance))
    return ChangedOperation(either.reference, operation, then and then.amount, either.currency, said, balance)


def field_changes(then: Any, now: Operation | OpeningBalance, names: tuple[str, ...]) -> list[str]:
    """Return a sentence for each of some fields, with its value in two versions of an operation."""
    fields: list[Any] = [now._meta.get_field(name) for name in names]
    return [
        _arrow(field.verbose_name, *(field_text(field, getattr(each, field.name, None)) for each in (then, now)))
        for field in fields
    ]


def field_text(field: Any, value: Any) -> Any:
    """Return the value of an operation's field as a page shows it."""
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, Decimal) and field.name in _MONEY:
        return formatting.at_least(value, 2)
    return dict(field.flatchoices).get(value) or _plain(value)


def _plain(value: Any) -> Any:
    if isinstance(value, Decimal):
        return formatting.number(value)
    if isinstance(value, date):
        return formatting.day(value)
    return formatting.NOTHING if value in (None, "") else value


def _arrow(label: Any, old: Any, new: Any) -> str:
    return f"{capfirst(label)}: {old} → {new}"
