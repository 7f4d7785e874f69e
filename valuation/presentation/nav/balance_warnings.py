"""Warnings about opening balances that are allowed but unlikely."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.decimals import ZERO, rounded, total
from core.presentation.formatting import day
from core.validation.warnings import RecordWarning, percent_warnings, register_check
from market.engine.bonds import KOPECKS
from market.engine.enums import ROUBLE, EventType
from market.models import CashFlow, Event
from market.presentation.warnings import LEAST_RATE
from market.selectors.actions import bonds_on
from valuation.engine.nav.balances import BalanceItem
from valuation.models import OpeningBalance
from valuation.presentation.nav.operation_warnings import LEAST_FOREIGN_RATE
from valuation.selectors.nav.balance_checks import unused_fields, unused_message

_FAILURES = (EventType.LICENCE_REVOKED, EventType.BANKRUPT)


def register() -> None:
    register_check(OpeningBalance, warnings_of)


def warnings_of(balances: Sequence[OpeningBalance]) -> Iterator[RecordWarning]:
    """Yield the warnings about some saved balances."""
    own = [each for each in balances if not each.reversed_at]
    for each in own:
        yield from _own_warnings(each)
    yield from _schedule_warnings(own)
    yield from _unsettleable_income(own)
    yield from _repeats(own)
    yield from _failed_banks(own)


def _own_warnings(balance: OpeningBalance) -> Iterator[RecordWarning]:
    for name in unused_fields(balance):
        if (name, balance.item) == ("counterparty", BalanceItem.CASH):
            said = _("This is cash on the main account. For an account of its own, name the bank under “account”.")
            yield RecordWarning(balance, name, said)
        else:
            yield RecordWarning(balance, name, unused_message(balance))
    if balance.amount < 0:
        yield RecordWarning(balance, "amount", _("The account starts overdrawn."))
    if balance.spec.is_loan:
        least: Decimal = LEAST_RATE if balance.currency == ROUBLE else LEAST_FOREIGN_RATE
        yield from percent_warnings(balance, "rate", least)


def _schedule_warnings(balances: Sequence[OpeningBalance]) -> Iterator[RecordWarning]:
    """Yield a warning for a claim that the bond's schedule lacks, and for a matured bond with no claim."""
    bonds = bonds_on(
        max((each.date for each in balances), default=date.min), {each.security for each in balances if each.security}
    )
    owed = OpeningBalance.objects.effective().filter(item=BalanceItem.PRINCIPAL, security__in=bonds)
    unpaid = set(owed.values_list("portfolio", "security")) if bonds else set()
    for each in balances:
        if (bond := bonds.get(each.security_id or 0)) is None or not bond.payments:
            continue
        if (
            each.item in (BalanceItem.COUPON, BalanceItem.PRINCIPAL)
            and each.due
            and all(payment.date != each.due for payment in bond.payments)
        ):
            said = _("The schedule of %(security)s has no payment on %(date)s.")
            yield RecordWarning(each, "due", said % {"security": bond.code, "date": day(each.due)})
        has_matured = bond.maturity is not None and bond.maturity <= each.date
        if each.item == BalanceItem.SECURITY and has_matured and (each.portfolio_id, each.security_id) not in unpaid:
            said = _("%(security)s has matured, and counts as repaid. If it was not, list its principal as due.")
            yield RecordWarning(each, "security", said % {"security": bond.code})


def _unsettleable_income(balances: Sequence[OpeningBalance]) -> Iterator[RecordWarning]:
    """Yield a warning for a coupon or a dividend that is stated so that its money will not settle it."""
    for each in balances:
        if not (each.security_id and each.due):
            continue
        dividends = Event.objects.filter(type=EventType.DIVIDEND, security=each.security_id, date=each.due)
        if each.item == BalanceItem.CLAIM:
            if dividends.exists() or CashFlow.objects.filter(security=each.security_id, date=each.due).exists():
                said = _("If this is a coupon, principal or a dividend, list it as one. Income settles no other claim.")
                yield RecordWarning(each, "item", said)
        elif each.item == BalanceItem.DIVIDEND and _is_before_tax(each, dividends.filter(withheld__gt=0)):
            said = _("This is the dividend before tax. Give what is to come after the tax withheld, and list no tax.")
            yield RecordWarning(each, "amount", said)


def _is_before_tax(balance: OpeningBalance, taxed: Iterable[Event]) -> bool:
    lots = OpeningBalance.objects.effective().filter(
        portfolio=balance.portfolio_id, security=balance.security_id, item=BalanceItem.SECURITY
    )
    return any(
        rounded((each.value or ZERO) * (balance.quantity or total(lot.quantity or ZERO for lot in lots)), KOPECKS)
        == balance.amount
        for each in taxed
    )


def _repeats(balances: Sequence[OpeningBalance]) -> Iterator[RecordWarning]:
    """Yield a warning for a balance that another has stated already, as when a file is loaded under new references."""
    traits = (
        "portfolio",
        "item",
        "amount",
        "currency",
        "security",
        "counterparty",
        "account",
        "estate",
        "opened",
        "due",
    )
    stored = OpeningBalance.objects.effective().filter(portfolio__in={each.portfolio_id for each in balances})
    first = {tuple(rest): reference for reference, *rest in stored.order_by("-pk").values_list("reference", *traits)}
    for each in balances:
        if (other := first.get(tuple(map(each.serializable_value, traits)), each.reference)) != each.reference:
            yield RecordWarning(each, "amount", _("Balance %(id)s says the same, and both count.") % {"id": other})


def _failed_banks(balances: Sequence[OpeningBalance]) -> Iterator[RecordWarning]:
    for each in balances:
        if each.interest_months and each.counterparty_id:
            failures = Event.objects.filter(entity=each.counterparty_id, type__in=_FAILURES, date__lte=each.date)
            listed = OpeningBalance.objects.effective().filter(portfolio=each.portfolio_id, deposit=each.reference)
            if failures.exists() and not listed.exists():
                said = _(
                    "This bank has failed. List the scheduled interest that it has not paid, or it counts as paid."
                )
                yield RecordWarning(each, "counterparty", said)
