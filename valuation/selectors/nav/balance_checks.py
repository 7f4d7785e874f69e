"""The errors for which an opening balance is refused by itself. `opening_checks` has those of a whole portfolio."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from core.presentation.formatting import day, number
from core.validation.errors import Refused
from market.engine.enums import ROUBLE, EventType
from market.models import CashFlow, Event
from valuation.engine.nav.balances import BalanceItem
from valuation.engine.nav.enums import Item, Measure
from valuation.models import OpeningBalance
from valuation.selectors.nav.balance_locks import OPTIONAL
from valuation.selectors.nav.operation_fields import LARGEST_LOSS, YEAR

# A back office fills these on any row. Where they are of no use they change no figure, so they only draw a warning.
DESCRIPTIVE = ("security", "quantity", "counterparty", "opened", "due")


class BalanceProblem(NamedTuple):
    """An error or a warning about one field of an opening balance."""

    balance: OpeningBalance
    field: str
    message: str


class BalanceRefused(Refused):
    """A refusal that lists a balance's errors. A form shows each beside its field."""

    def __init__(self, findings: Sequence[BalanceProblem]) -> None:
        super().__init__("\n".join(f"{_label(each.field)}: {each.message}" for each in findings))
        self.findings = findings


def constraint_errors(balance: OpeningBalance) -> Iterator[BalanceProblem]:
    """Yield the errors that keep a balance from being saved at all."""
    try:
        balance.clean_fields()
    except ValidationError as error:
        yield from (BalanceProblem(balance, name, said[0]) for name, said in error.message_dict.items())
        return
    for constraint in OpeningBalance._meta.constraints:
        try:
            constraint.validate(OpeningBalance, balance)
        except ValidationError as error:
            yield BalanceProblem(balance, constraint.name.removeprefix("balance_"), error.messages[0])


def own_errors(balance: OpeningBalance) -> list[BalanceProblem]:
    """Return the errors that a balance has whatever else the books hold."""
    faults = list(_field_faults(balance)) or [*_lot_faults(balance), *_income_faults(balance), *_loan_faults(balance)]
    if balance.paid and balance.paid <= balance.date and balance.item != BalanceItem.DEPOSIT:
        faults.append(("paid", paid_too_early(balance)))
    if (balance.rate or 0) < 0 and (not balance.spec.is_loan or balance.interest_months):
        faults.append(("rate", _("Only a deposit or a repo with interest at its end may have a negative rate.")))
    return [BalanceProblem(balance, field, message) for field, message in faults]


def paid_too_early(balance: OpeningBalance) -> str:
    return _("What was paid by the end of %(date)s is no balance on that day.") % {"date": day(balance.date)}


def unused_fields(balance: OpeningBalance) -> list[str]:
    """Return the fields that are filled in although the balance's item has no use for them."""
    return [name for name in OPTIONAL if balance.serializable_value(name) and name not in balance.spec.fields]


def unused_message(balance: OpeningBalance) -> str:
    return _("A balance of the kind “%(item)s” has no use for this.") % {"item": balance.get_item_display()}


def _label(name: str) -> str:
    field: Any = OpeningBalance._meta.get_field(name)
    return str(capfirst(field.verbose_name))


def _field_faults(balance: OpeningBalance) -> Iterator[tuple[str, str]]:
    spec, kind = balance.spec, {"item": balance.get_item_display()}
    for name in unused_fields(balance):
        if name == "paid" and (spec.claim or balance.item == BalanceItem.DEPOSIT_INTEREST):
            yield name, _("Leave it blank, and enter the money as an operation. That settles this balance.")
        elif name not in DESCRIPTIVE:
            yield name, unused_message(balance)
    for name in spec.required:
        if balance.serializable_value(name) in (None, ""):
            yield name, _("A balance of the kind “%(item)s” needs this.") % kind
    if spec.one_of and sum(bool(balance.serializable_value(name)) for name in spec.one_of) != 1:
        names = ", ".join(_label(name).lower() for name in spec.one_of)
        yield spec.one_of[0], _("Give exactly one of these: %(fields)s.") % {"fields": names}
    is_amortised = balance.measure == Measure.AMORTISED_COST
    if not balance.amount and (spec.is_loan or spec.claim or is_amortised):
        yield "amount", _("The value must be above zero.")


def _lot_faults(balance: OpeningBalance) -> Iterator[tuple[str, str]]:
    if (security := balance.security) is None:
        return
    named = {"security": security.code, "currency": security.currency}
    if balance.item == BalanceItem.SECURITY and balance.measure == Measure.AMORTISED_COST:
        if not security.is_bond:
            yield "measure", _("%(security)s is not a bond, so it has no amortised cost.") % named
        elif balance.currency != security.currency:
            message = _("A holding at amortised cost is entered in the security's own currency, %(currency)s.")
            yield "currency", message % named
        elif balance.opened is None:
            yield "opened", _("A lot at amortised cost needs the day on which it was bought.")


def _income_faults(balance: OpeningBalance) -> Iterator[tuple[str, str]]:
    if (security := balance.security) is None:
        return
    named, claim = {"security": security.code, "currency": security.currency}, balance.spec.claim
    if claim or balance.item in (BalanceItem.EARLY_INCOME, BalanceItem.ENTITLEMENT):
        if claim != Item.REDEMPTION and security.is_bond == (claim == Item.DIVIDEND):
            yield "item", _("%(security)s does not pay this kind of income.") % named
        elif claim != Item.DIVIDEND and balance.amount and balance.currency != security.currency:
            yield "currency", _("What %(security)s pays is entered in its own currency, %(currency)s.") % named
    is_later = balance.due is not None and balance.due > balance.date
    if claim in (Item.COUPON, Item.PRINCIPAL) and is_later and _is_past_record_date(balance):
        yield "due", _("It is not due yet. List the bonds held on its record date instead, as the item “entitlement”.")
    elif claim and claim != Item.REDEMPTION and is_later and not _is_notified_later(balance):
        yield (
            "due",
            _(
                "What falls due after the day of the balances arises by itself, so leave it out. "
                "A dividend falls due on its record date."
            ),
        )
    if balance.item == BalanceItem.ENTITLEMENT and balance.due and not _is_past_record_date(balance):
        yield "due", _("%(security)s has no later payment on this date whose record date has already come.") % named


def _is_past_record_date(balance: OpeningBalance) -> bool:
    """Say whether a balance is for a bond's payment that is still to fall due, and whose record date has come."""
    due = balance.due or balance.date
    payments = CashFlow.objects.filter(security=balance.security, date=due, date__gt=balance.date, offer="")
    return payments.filter(record_date__lte=balance.date).exists()


def _is_notified_later(balance: OpeningBalance) -> bool:
    """Say whether a balance is income on units that has been recorded, and falls due on the later date of a notice."""
    recorded = Event.objects.filter(type=EventType.DIVIDEND, security=balance.security, date__lte=balance.date)
    return recorded.filter(Q(notice_date=balance.due) | Q(ex_date=balance.due)).exists()


def _loan_faults(balance: OpeningBalance) -> Iterator[tuple[str, str]]:
    if not (balance.spec.is_loan and balance.opened and balance.due):
        return
    if balance.due <= (balance.assigned or balance.opened):
        yield "due", _("A deposit or a repo needs a due date after its own.")
    if balance.assigned and balance.assigned < balance.opened:
        yield "assigned", _("It cannot be before the deposit was placed.")
    if balance.paid and balance.paid < (balance.assigned or balance.opened):
        yield "paid", _("Money cannot come back before it was lent.")
    if balance.measure == Measure.FAIR_VALUE and (balance.currency != ROUBLE or not balance.counterparty_id):
        yield "measure", _("Only a security, or a rouble deposit at a named bank, may be measured in this way.")
    if (rate := balance.rate or 0) * max((balance.due - balance.opened).days, YEAR) <= -LARGEST_LOSS * YEAR:
        yield "rate", _("A rate of %(rate)s%% a year is impossible.") % {"rate": number(rate)}
