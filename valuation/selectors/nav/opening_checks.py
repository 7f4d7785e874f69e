"""What must hold between a portfolio's opening balances, its operations and its NAVs, whichever is entered first."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from django.db.models import Q
from django.utils.translation import gettext as _

from core.engine.decimals import total
from core.presentation.formatting import day, number
from valuation.engine.nav.balances import BalanceItem
from valuation.engine.nav.moving_in import open_items, scheduled_interest
from valuation.engine.nav.operation_types import spec_of
from valuation.models import Nav, OpeningBalance, Operation
from valuation.selectors.ledgers.balances import balances_through
from valuation.selectors.nav.balance_checks import BalanceProblem, own_errors, paid_too_early


def balance_errors(saved: Sequence[OpeningBalance]) -> list[BalanceProblem]:
    """Return the errors of balances that have just been saved, and those that they cause in their portfolios."""
    if faults := [fault for each in saved for fault in own_errors(each)]:
        return faults
    by_portfolio = defaultdict(list)
    for each in saved:
        by_portfolio[each.portfolio_id].append(each)
    for portfolio_id, own in by_portfolio.items():
        faults += list(_date_faults(own)) or [*_reference_faults(own), *deposit_faults(portfolio_id)]
    return faults


def operation_faults(operations: Sequence[Operation]) -> Iterator[tuple[Operation, str, str]]:
    """Yield each operation that its portfolio's opening balances forbid, with the field and the reason."""
    balances = OpeningBalance.objects.effective().filter(portfolio__in={each.portfolio_id for each in operations})
    named = {(each.portfolio_id, each.reference): each for each in balances}
    opened = {each.portfolio_id: each.date for each in named.values()}
    for each in operations:
        early = (name for name in ("date", "registered") if getattr(each, name))
        if field := next(
            (name for name in early if getattr(each, name) <= opened.get(each.portfolio_id, date.min)), ""
        ):
            message = _("The portfolio starts from its balances at the end of %(date)s. An operation must come later.")
            yield each, field, message % {"date": day(opened[each.portfolio_id])}
        elif (balance := named.get((each.portfolio_id, each.reference))) and (why := _clash(balance, each)):
            yield each, "reference", why


def deposit_faults(portfolio_id: int) -> Iterator[BalanceProblem]:
    """Yield the errors in the interest that a portfolio's balances list under its deposits."""
    stored = OpeningBalance.objects.effective().filter(portfolio=portfolio_id)
    related = stored.filter(Q(item=BalanceItem.DEPOSIT) | ~Q(deposit=""))
    rows, stated = list(related), balances_through(date.max, related)[portfolio_id]
    deposits = {each.id: each for each in open_items(stated) if each.spec.is_loan}
    for each in rows:
        if not each.deposit:
            if each.paid and each.paid <= each.date and all(other.deposit != each.reference for other in rows):
                yield BalanceProblem(each, "paid", paid_too_early(each))
        elif (deposit := deposits.get(each.deposit)) is None or deposit.currency != each.currency:
            message = _("The portfolio has no deposit %(deposit)s in %(currency)s.")
            yield BalanceProblem(each, "deposit", message % {"deposit": each.deposit, "currency": each.currency})
        elif each.item == BalanceItem.DEPOSIT_INTEREST:
            listed = total(other.amount for other in rows if (other.item, other.deposit) == (each.item, each.deposit))
            if listed > (scheduled := scheduled_interest(deposit, each.date)):
                message = _("By the deposit's terms, only %(amount)s of interest had fallen due by %(date)s.")
                yield BalanceProblem(each, "amount", message % {"amount": number(scheduled, 2), "date": day(each.date)})


def _date_faults(own: Sequence[OpeningBalance]) -> Iterator[BalanceProblem]:
    first, portfolio_id = own[0], own[0].portfolio_id
    others = OpeningBalance.objects.effective().filter(portfolio=portfolio_id).exclude(pk__in=[each.pk for each in own])
    opened = (others.first() or first).date
    if strays := [each for each in own if each.date != opened]:
        message = _("A portfolio's opening balances have one date, and the others' is %(date)s.")
        yield from (BalanceProblem(each, "date", message % {"date": day(opened)}) for each in strays)
        return
    operations = Operation.objects.effective().filter(Q(date__lte=opened) | Q(registered__lte=opened))
    if earlier := operations.filter(portfolio=portfolio_id).first():
        message = _(
            "Operation %(id)s is dated %(date)s. Opening balances take the place of all operations through their day."
        )
        yield BalanceProblem(first, "date", message % {"id": earlier.reference, "date": day(earlier.date)})
    elif nav := Nav.objects.standing().filter(portfolio=portfolio_id, date__lt=opened).for_lists().first():
        message = _("The portfolio has an approved NAV for %(date)s, so it cannot start after that day.")
        yield BalanceProblem(first, "date", message % {"date": day(nav.date)})


def _reference_faults(own: Sequence[OpeningBalance]) -> Iterator[BalanceProblem]:
    named = {each.reference: each for each in own}
    for operation in Operation.objects.effective().filter(portfolio=own[0].portfolio_id, reference__in=named):
        if why := _clash(named[operation.reference], operation):
            yield BalanceProblem(named[operation.reference], "reference", why)


def _clash(balance: OpeningBalance, operation: Operation) -> str:
    """Return why a balance and an operation cannot share their reference, or an empty string."""
    if (kind := balance.spec.operation) is None:
        return ""
    if not balance.spec.is_paid_ahead:
        return _("An opening balance and an operation both have the reference %(id)s.") % {"id": balance.reference}
    stated = (balance.amount, balance.currency, spec_of(kind).money)
    was_paid = operation.spec.is_on_credit and operation.paid is not None and operation.paid <= balance.date
    if was_paid and stated == (operation.amount, operation.currency, operation.spec.money):
        return ""
    message = _(
        "Balance %(id)s is money that moved ahead of the operation with this reference. "
        "That operation must be for the same sum, paid by %(date)s."
    )
    return message % {"id": balance.reference, "date": day(balance.date)}
