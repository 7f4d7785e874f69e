"""Tells the correction of a stored operation from another operation that was given its id."""

from django.utils.translation import gettext as _

from core.importers import Row
from core.presentation.formatting import day, number
from valuation.models import Operation
from valuation.selectors.nav.operation_locks import changed_fields

# A correction mends one of these. A row that differs in several is another operation.
_TRAITS = ({"type"}, {"date"}, {"security", "estate"}, {"amount", "quantity"})


def may_replace(row: Row, old: Operation, new: Operation) -> bool:
    """Say whether a row may take a stored operation's place, and refuse it if not."""
    changed = {name for name in changed_fields(old, new) if old.serializable_value(name) is not None}
    if row["correction"] or sum(bool(trait & changed) for trait in _TRAITS) < 2:
        return True
    message = _(
        "This id belongs to another operation: %(operation)s. Give this one an id of its own or, "
        "to replace that one, put “yes” in a column “correction”."
    )
    facts = (old.get_type_display(), old.security and old.security.code, day(old.date))
    described = ", ".join([*map(str, filter(None, facts)), f"{number(old.amount)} {old.currency}"])
    row.refuse(message % {"operation": described}, "id")
    return False
