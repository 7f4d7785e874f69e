"""The errors for which an operation is refused."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from core.presentation.formatting import number
from core.validation.errors import Refused
from valuation.engine.nav.balances import BalanceItem
from valuation.engine.nav.enums import Item, Measure
from valuation.engine.nav.operation_spec import (
    Direction,
    Settles,
)
from valuation.engine.nav.operation_types import (
    types_where,
)
from valuation.models import OpeningBalance, Operation
from valuation.selectors.nav.opening_checks import operation_faults
from valuation.selectors.nav.operation_fields import LARGEST_LOSS, OPTIONAL, YEAR

# A back office fills these on any row. Where they are of no use they change no figure, so they only draw a warning.
_DESCRIPTIVE = ("security", "quantity", "counterparty", "due", "price", "trade_number")
# The field to mend, for each constraint that is not named after it.
_CONSTRAINED = {
    "once": "reference",
    "counter": "counter_amount",
    "units": "quantity",
    "term": "due",
    "repaid": "paid",
    "cost": "amount",
    "measured": "measure",
    "exchange": "counter_currency",
    "transfer": "to_account",
}
_DEPOSITS = types_where(lambda spec: spec.opens == Item.DEPOSIT)
_DEPOSIT_INTEREST = types_where(lambda spec: spec.settles == Settles.DEPOSIT_INTEREST)


class OperationProblem(NamedTuple):
    """An error or a warning about one field of an operation."""

    operation: Operation
    field: str
    message: str


class OperationRefused(Refused):
    """A refusal that lists an operation's errors.

    A form shows each beside its field. Other entry points show the message, which names the fields.
    """

    def __init__(self, findings: Sequence[OperationProblem]) -> None:
        super().__init__("\n".join(f"{_label(each.field)}: {each.message}" for each in findings))
        self.findings = findings


def constrained_field(constraint: str) -> str:
    """Return the field to correct when a constraint is broken."""
    name = constraint.removeprefix("operation_")
    return _CONSTRAINED.get(name, name)


def constraint_errors(operation: Operation) -> Iterator[OperationProblem]:
    """Yield the errors that keep an operation from being saved at all."""
    invalid: dict[str, list[str]] = {}
    try:
        operation.clean_fields()
    except ValidationError as error:
        invalid = error.message_dict
    yield from (OperationProblem(operation, name, message) for name, said in invalid.items() for message in said)
    for constraint in Operation._meta.constraints:
        try:
            constraint.validate(Operation, operation, exclude=set(invalid))
        except ValidationError as error:
            yield OperationProblem(operation, constrained_field(constraint.name), error.messages[0])


def consistency_errors(operations: Sequence[Operation]) -> Iterator[OperationProblem]:
    """Yield the errors that no constraint can find. The operations are saved, and come with their securities."""
    for each in operations:
        for name in unused_fields(each):
            if name not in _DESCRIPTIVE:
                message = _("An operation of the type “%(type)s” has no use for this. Leave it blank.")
                yield OperationProblem(each, name, message % {"type": each.get_type_display()})
        yield from _measure_faults(each)
        yield from _rate_faults(each)
    yield from _deposit_faults(operations)
    yield from _number_faults(operations)
    yield from map(OperationProblem._make, operation_faults(operations))


def orphaned_interest() -> QuerySet[Operation]:
    """Return the receipts of interest that name no deposit of their portfolio and currency."""
    effective = Operation.objects.effective()
    same = {name: OuterRef(name) for name in ("portfolio", "currency")}
    deposits = effective.filter(type__in=_DEPOSITS, reference=OuterRef("deposit"), **same)
    brought = OpeningBalance.objects.effective().filter(item=BalanceItem.DEPOSIT, reference=OuterRef("deposit"), **same)
    return effective.filter(~Exists(deposits), ~Exists(brought), type__in=_DEPOSIT_INTEREST)


def deposit_needed_message(interest: Operation) -> str:
    message = _("Operation %(id)s is interest on the deposit %(deposit)s, so that deposit must stay in the books.")
    return message % {"id": interest.reference, "deposit": interest.deposit}


def _label(name: str) -> str:
    field: Any = Operation._meta.get_field(name)
    return str(capfirst(field.verbose_name))


def unused_fields(operation: Operation) -> list[str]:
    """Return the fields that are filled in although the operation's type has no use for them."""
    given = (name for name in OPTIONAL if operation.serializable_value(name))
    unused = [name for name in given if name not in operation.spec.fields]
    return [name for name in unused if name not in ("paid", "due") or getattr(operation, name) != operation.date]


def _measure_faults(operation: Operation) -> Iterator[OperationProblem]:
    security = operation.security
    if security is None or operation.spec.securities != Direction.IN or operation.measure in ("", Measure.FAIR_VALUE):
        return
    if operation.measure == Measure.AMORTISED_COST and not security.is_bond:
        message = _("%(security)s is not a bond, so it has no amortised cost.")
        yield OperationProblem(operation, "measure", message % {"security": security.code})
    elif operation.currency != security.currency:
        message = _("A holding at amortised cost is entered in the security's own currency, %(currency)s.")
        yield OperationProblem(operation, "currency", message % {"currency": security.currency})


def _rate_faults(operation: Operation) -> Iterator[OperationProblem]:
    """Refuse a negative rate, except one that makes a deposit or a repo return a little less at its end."""
    if (rate := operation.rate or 0) >= 0:
        return
    days = ((operation.due or operation.date) - (operation.opened or operation.date)).days
    if not operation.spec.is_loan or operation.interest_months:
        yield OperationProblem(
            operation, "rate", _("Only a deposit or a repo with interest at its end may have a negative rate.")
        )
    elif rate * max(days, YEAR) <= -LARGEST_LOSS * YEAR:
        yield OperationProblem(
            operation, "rate", _("A rate of %(rate)s%% a year is impossible.") % {"rate": number(rate)}
        )


def _deposit_faults(operations: Sequence[Operation]) -> Iterator[OperationProblem]:
    named = {(each.portfolio_id, each.reference): each for each in operations}
    references = {reference for _portfolio, reference in named}
    for stray in orphaned_interest().filter(Q(reference__in=references) | Q(deposit__in=references)):
        if interest := named.get((stray.portfolio_id, stray.reference)):
            message = _("The portfolio has no deposit %(deposit)s in %(currency)s.")
            yield OperationProblem(
                interest, "deposit", message % {"deposit": stray.deposit, "currency": stray.currency}
            )
        elif deposit := named.get((stray.portfolio_id, stray.deposit)):
            yield OperationProblem(deposit, "reference", deposit_needed_message(stray))


def _number_faults(operations: Sequence[Operation]) -> Iterator[OperationProblem]:
    """Refuse a trade that the portfolio already has under another reference."""
    numbered = [each for each in operations if each.trade_number and "trade_number" in each.spec.fields]
    alike = Operation.objects.effective().filter(trade_number__in={each.trade_number for each in numbered})
    references = defaultdict(list)
    for reference, *trade in alike.values_list("reference", "portfolio", "type", "security", "trade_number"):
        references[tuple(trade)].append(reference)
    for each in numbered:
        if others := set(references[each.portfolio_id, each.type, each.security_id, each.trade_number]) - {
            each.reference
        }:
            message = _("This trade is already in the books as %(id)s.")
            yield OperationProblem(each, "trade_number", message % {"id": min(others)})
