"""Warnings about operations that are allowed but unlikely."""

from collections.abc import Iterator, Sequence
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from core.engine.notes import Note
from core.presentation.formatting import day
from core.validation.periods import IN_THE_FUTURE
from market.engine.calendar import Calendar
from market.selectors.inputs import load_calendar
from valuation.models import Operation
from valuation.presentation.messages import note_text
from valuation.selectors.nav.operation_checks import OperationProblem, unused_fields
from valuation.selectors.nav.shortfalls import Shortfall, find_shortfalls


def warnings_of(operations: Sequence[Operation]) -> Iterator[OperationProblem]:
    """Yield the warnings about some saved operations."""
    calendar = load_calendar()
    for each in operations:
        if not each.reversed_at:
            yield from _own_warnings(each, calendar)
    yield from map(OperationProblem._make, shortfalls_after(operations))


def _own_warnings(operation: Operation, calendar: Calendar) -> Iterator[OperationProblem]:
    for name in unused_fields(operation):
        message = _("An operation of the type “%(type)s” has no use for this, so it affects no figure.")
        yield OperationProblem(operation, name, message % {"type": operation.get_type_display()})
    for name in ("date", "paid"):
        if (getattr(operation, name) or date.min) > timezone.localdate():
            yield OperationProblem(operation, name, str(IN_THE_FUTURE))
    moves = {operation.paid: "paid"} | ({operation.date: "date"} if operation.spec.is_paid_on_date else {})
    for moved, name in moves.items():
        if moved and not calendar.is_working(moved):
            yield OperationProblem(
                operation, name, _("Money moves on %(date)s, which is a day off.") % {"date": day(moved)}
            )
    if not operation.spec.is_loan:
        return
    if operation.rate and operation.rate < 0:
        yield OperationProblem(operation, "rate", _("The rate is negative, so less comes back than was placed."))
    if operation.paid and operation.due and operation.paid < operation.due and operation.returned is None:
        message = _("It is repaid before %(date)s with no sum returned given, so the full term's interest is counted.")
        yield OperationProblem(operation, "paid", message % {"date": day(operation.due)})
    if operation.returned is not None and not operation.paid:
        yield OperationProblem(
            operation, "returned", _("The sum returned counts only once the day of payment is given.")
        )


def shortfalls_after(operations: Sequence[Operation]) -> list[tuple[Operation, str, str]]:
    """Return the operation, its field and a message for each shortfall that one of these contributes to."""
    return [(each.operation, each.asset.field, _shortfall_text(each)) for each in find_shortfalls(operations)]


def _shortfall_text(shortfall: Shortfall) -> str:
    _operation, asset, dated, lacking = shortfall
    if asset.estate:
        message = _("%(property)s is sold, but the portfolio does not hold it on %(date)s.")
        return message % {"property": asset.estate, "date": day(dated)}
    if asset.security:
        note = Note.of("oversold", security=asset.security, quantity=lacking)
    else:
        code = "account_overdrawn" if asset.account else "overdrawn"
        note = Note.of(code, party=asset.account, currency=asset.currency, amount=lacking)
    return _("At the end of %(date)s: %(problem)s") % {"date": day(dated), "problem": note_text(note)}
