"""Which changes an operation still admits. The trigger in valuation.models.locks holds the same rule."""

from collections.abc import Collection
from datetime import date
from typing import Any

from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from core.presentation.formatting import day
from valuation.models import Nav, Operation, Seal
from valuation.models.nav.navs import NavQuerySet
from valuation.selectors.nav.operation_fields import INPUT_FIELDS


def approved_navs() -> NavQuerySet:
    """Return every NAV that was ever approved, including those since restated."""
    return Nav.objects.for_lists().exclude(proposal__approved_on=None)


def navs_using(operation: Operation) -> QuerySet[Nav]:
    """Return every approved NAV that counted an operation, newest first."""
    first = Seal.objects.filter(operation=operation).select_related("nav").defer("nav__document").first()
    if first is None:
        return Nav.objects.none()
    navs = approved_navs().filter(portfolio=operation.portfolio_id, date__gte=operation.begins)
    if operation.reversed_at:
        navs = navs.filter(struck_at__lte=operation.reversed_at) | navs.filter(pk=first.nav_id)
    entered = operation.history.order_by("history_date").values_list("history_date", flat=True).first()
    return navs.filter(struck_at__gte=min(entered or first.nav.struck_at, first.nav.struck_at))


def changed_fields(old: Operation, new: Operation) -> list[str]:
    return [name for name in INPUT_FIELDS if old.serializable_value(name) != new.serializable_value(name)]


class OperationLocks:
    """The limits that approved NAVs put on changing some stored operations, read in two queries."""

    def __init__(self, operations: Collection[Operation]) -> None:
        seals = Seal.objects.filter(operation__in=[each.pk for each in operations])
        self._used_on: dict[int, date] = dict(seals.values_list("operation", "nav__date"))
        latest: Any = approved_navs().order_by().values_list("portfolio").annotate(Max("date"))
        self._closed: dict[int, date] = dict(latest) if self._used_on else {}

    def against_removing(self, old: Operation) -> str:
        """Return why an operation cannot be deleted or freely edited, or an empty string."""
        if old.reversed_at:
            return _("Operation %(id)s is reversed, and cannot be changed.") % {"id": old.reference}
        if old.pk not in self._used_on:
            return ""
        message = _("Operation %(id)s is in the approved NAV of %(date)s. To correct it, reverse and replace it.")
        return message % {"id": old.reference, "date": day(self._used_on[old.pk])}

    def against_changing(self, old: Operation, new: Operation) -> tuple[str, str] | None:
        """Return the field that forbids a change and why, or None if it is allowed."""
        if not (why := self.against_removing(old)):
            return None
        if old.reversed_at:
            return "reference", why
        closed = self._closed[old.portfolio_id]
        for name in changed_fields(old, new):
            if name in ("paid", "returned"):
                if any(paid and paid <= closed for paid in (old.paid, new.paid)):
                    message = _(
                        "NAV is approved through %(date)s. To change a payment under operation %(id)s "
                        "on or before that day, reverse and replace the operation."
                    )
                    return name, message % {"id": old.reference, "date": day(closed)}
            elif name != "note" and (name != "registered" or old.begins != new.begins):
                return name, why
        return None
