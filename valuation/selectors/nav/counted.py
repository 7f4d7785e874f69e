"""A portfolio's operations as a NAV counted them, and how their records have changed since."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Exists, F, OuterRef, Q, QuerySet

from core.models import User
from valuation.models import Nav, OpeningBalance, Operation, Portfolio
from valuation.selectors.access import seen_history
from valuation.selectors.nav import balance_locks
from valuation.selectors.nav.operation_fields import INPUT_FIELDS

_DELETED = "-"


@dataclass(frozen=True)
class OperationChange:
    """An operation, or an opening balance, that no longer stands as a NAV counted it.

    `counted` is its version then, or None if the NAV did not count it. `record` is None once it is deleted.
    """

    counted: Any
    record: Operation | OpeningBalance | None
    fields: tuple[str, ...] = ()


class NamedOperation(NamedTuple):
    """The record behind a reference. It has no `pk` once it is deleted."""

    pk: int | None
    note: str


def operations_named(portfolio: Portfolio, references: Collection[str], nav: Nav | None) -> dict[str, NamedOperation]:
    """Return the operation that had each reference when a NAV was struck, or with no NAV the one that has it.

    Where only reversed operations have a reference, it is the last that was reversed.
    """
    in_turn = F("reversed_at").asc(nulls_last=True)
    records = portfolio.operations.filter(reference__in=references).order_by(in_turn)
    found = {
        reference: NamedOperation(pk, note) for reference, pk, note in records.values_list("reference", "pk", "note")
    }
    if nav:
        versions = versions_at_strike(nav).filter(reference__in=references).order_by(in_turn)
        versions = versions.annotate(kept=Exists(portfolio.operations.filter(pk=OuterRef("id"))))
        for reference, pk, note, kept in versions.values_list("reference", "id", "note", "kept"):
            found[reference] = NamedOperation(pk if kept else None, note)
    return found


def versions_at_strike(nav: Nav) -> QuerySet[Any]:
    """Return from the history each of the portfolio's operations as it stood when a NAV was struck, reversed or not."""
    known: QuerySet[Any] = Operation.history.filter(history_date__lte=nav.struck_at)
    later = known.filter(id=OuterRef("id"), history_id__gt=OuterRef("history_id"))
    return known.filter(~Exists(later), portfolio=nav.portfolio_id).exclude(history_type=_DELETED)


def changed_operations(nav: Nav, reader: User | None = None) -> list[OperationChange]:
    """Return the operations of a NAV's days that were entered, edited, reversed or deleted after it was struck."""
    history = seen_history(Operation, reader, "portfolio") if reader else Operation.history.all()
    touched = history.filter(history_date__gt=nav.struck_at).values("id")
    begun = (Q(date__lte=nav.date) | Q(paid__lte=nav.date) | Q(registered__lte=nav.date)) & Q(reversed_at=None)
    named = [name for name in INPUT_FIELDS if Operation._meta.get_field(name).is_relation]
    counted = {each.id: each for each in versions_at_strike(nav).filter(begun, id__in=touched).select_related(*named)}
    # Apart, since with an OR between the two, PostgreSQL reads all the portfolio's operations.
    standing = Operation.objects.filter(Q(begun, portfolio=nav.portfolio_id, pk__in=touched)).order_by()
    ids = {*counted, *standing.values_list("pk", flat=True)}
    records = Operation.objects.select_related(*named, "replacement").in_bulk(ids)
    return _changes(counted, records, nav.date)


def changed_balances(nav: Nav, reader: User | None = None) -> list[OperationChange]:
    """Return the opening balances that were entered, edited, reversed or deleted after a NAV was struck."""
    history = seen_history(OpeningBalance, reader, "portfolio") if reader else OpeningBalance.history.all()
    touched = history.filter(history_date__gt=nav.struck_at).values("id")
    begun = Q(portfolio=nav.portfolio_id, date__lte=nav.date, reversed_at=None)
    known = OpeningBalance.history.filter(history_date__lte=nav.struck_at, id__in=touched)
    later = known.filter(id=OuterRef("id"), history_id__gt=OuterRef("history_id"))
    counted = {each.id: each for each in known.filter(begun, ~Exists(later)).exclude(history_type=_DELETED)}
    records = OpeningBalance.objects.filter(Q(begun, pk__in=touched) | Q(pk__in=counted)).in_bulk()
    return _changes(counted, records, nav.date)


def _changes(counted: Mapping[int, Any], records: Mapping[int, Any], day: date) -> list[OperationChange]:
    changes = []
    for pk in sorted(counted.keys() | records.keys()):
        then, now = counted.get(pk), records.get(pk)
        fields = differing_fields(then, now, day) if then and now else ()
        if fields or then is None or now is None or now.reversed_at:
            changes.append(OperationChange(then, now, fields))
    return changes


def differing_fields(then: Any, now: Operation | OpeningBalance, day: date) -> tuple[str, ...]:
    """Return the fields in which two versions of an operation differ for a day's NAV.

    A note is no part of it, and neither is what was paid or registered afterwards.
    """
    unread, versions = {"note"}, list[Any]([then, now])
    if not any(each.paid and each.paid <= day for each in versions):
        unread |= {"paid", "returned"}
    is_operation = isinstance(now, Operation)
    if is_operation and not any(each.registered and each.registered <= day for each in versions):
        unread.add("registered")
    read = (name for name in (INPUT_FIELDS if is_operation else balance_locks.INPUT_FIELDS) if name not in unread)
    return tuple(name for name in read if then.serializable_value(name) != now.serializable_value(name))
