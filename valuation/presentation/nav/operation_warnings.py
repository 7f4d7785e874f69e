"""Warnings about operations that are allowed but unlikely."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from django.utils import timezone
from django.utils.translation import gettext as _

from core.engine.decimals import rounded
from core.engine.notes import Note
from core.presentation.formatting import day, number
from core.validation.periods import IN_THE_FUTURE
from core.validation.warnings import RecordWarning, percent_warnings, register_check
from market.engine.bonds import KOPECKS
from market.engine.calendar import Calendar
from market.engine.enums import ROUBLE
from market.presentation.warnings import LEAST_RATE, far_from_market
from market.selectors.inputs import load_calendar
from market.selectors.last_prices import last_prices
from valuation.engine.nav.operation_spec import Settles
from valuation.engine.nav.redemptions import paid_ahead
from valuation.models import Operation
from valuation.presentation.messages import note_text
from valuation.presentation.nav.trade_warnings import trade_warnings
from valuation.selectors.ledgers.holdings import Holdings
from valuation.selectors.nav.operation_checks import OperationProblem, unused_fields
from valuation.selectors.nav.shortfalls import Shortfall, find_shortfalls
from valuation.selectors.nav.trade_terms import is_trade
from valuation.selectors.nav.uncovered import find_uncovered, holdings_behind, withdrawn_by

# In percent. Other currencies have had rates far below the rouble's.
LEAST_FOREIGN_RATE = Decimal("0.1")
LONGEST_TERM_YEARS = 30
_SUMS = ("amount", "counter_amount", "principal", "returned", "accrued", "commission")


def register() -> None:
    register_check(Operation, lambda operations: (RecordWarning(*each) for each in warnings_of(operations)))


def warnings_of(operations: Sequence[Operation]) -> Iterator[OperationProblem]:
    """Yield the warnings about some operations that were saved, reversed or deleted."""
    calendar = load_calendar()
    effective = [each for each in operations if each.is_effective]
    for each in effective:
        yield from _own_warnings(each, calendar)
        yield from _figure_warnings(each)
    yield from _price_warnings(effective)
    yield from trade_warnings(effective)
    withdrawn = withdrawn_by(operations)
    holdings = holdings_behind(effective, withdrawn)
    yield from _income_warnings(effective, holdings)
    yield from _buy_back_warnings(effective, holdings)
    yield from map(OperationProblem._make, shortfalls_after(operations))
    for short in find_uncovered(effective, withdrawn, holdings):
        yield OperationProblem(short.operation, short.asset.field, _shortfall_text(short))


def _income_warnings(operations: Sequence[Operation], holdings: Mapping[int, Holdings]) -> Iterator[OperationProblem]:
    for each in operations:
        own = holdings.get(each.portfolio_id) if each.spec.settles == Settles.ISSUER_CLAIMS else None
        if own and each.security and not own.ever_held(each.security.code, each.date):
            message = _("The portfolio has not held %(security)s by this date, so nothing is owed under it.")
            yield OperationProblem(each, "security", message % {"security": each.security.code})


def _buy_back_warnings(operations: Sequence[Operation], holdings: Mapping[int, Holdings]) -> Iterator[OperationProblem]:
    """Yield a warning where a share's money comes before the units go, and so does not settle the claim for them."""
    for each in operations:
        own = holdings.get(each.portfolio_id)
        position = own.positions.get(each.security.code) if own and each.security else None
        for receipt, trade in paid_ahead(position) if position else ():
            if each.reference in (receipt.id, trade.id):
                message = _(
                    "Income %(id)s is dated before the units go, on %(date)s. "
                    "If it pays for them, give it that date, or they count twice."
                )
                yield OperationProblem(each, "date", message % {"id": receipt.id, "date": day(trade.date)})


def _figure_warnings(operation: Operation) -> Iterator[OperationProblem]:
    for name in _SUMS:
        if (value := getattr(operation, name)) and value != rounded(value, KOPECKS):
            yield OperationProblem(operation, name, _("This sum has a fraction of a kopeck or a cent."))
    if operation.spec.is_loan:
        least = LEAST_RATE if operation.currency == ROUBLE else LEAST_FOREIGN_RATE
        for warning in percent_warnings(operation, "rate", least) if (operation.rate or 0) > 0 else ():
            yield OperationProblem(operation, warning.field, warning.message)
    if operation.due and operation.due.year - operation.date.year > LONGEST_TERM_YEARS:
        message = _("This is more than %(years)s years after the operation. Check the year.")
        yield OperationProblem(operation, "due", message % {"years": LONGEST_TERM_YEARS})


def _price_warnings(operations: Sequence[Operation]) -> Iterator[OperationProblem]:
    trades = [each for each in operations if is_trade(each)]
    prices = last_prices(trades)
    for each in trades:
        if each.quantity and (
            message := far_from_market(each.amount, each.quantity, each.currency, prices.get(each.pk))
        ):
            yield OperationProblem(each, "amount", message)


def _own_warnings(operation: Operation, calendar: Calendar) -> Iterator[OperationProblem]:
    for name in unused_fields(operation):
        message = _("An operation of the type “%(type)s” has no use for this, so it affects no figure.")
        yield OperationProblem(operation, name, message % {"type": operation.get_type_display()})
    for name in ("date", "paid", "registered"):
        if (getattr(operation, name) or date.min) > timezone.localdate():
            yield OperationProblem(operation, name, str(IN_THE_FUTURE))
    moves = {operation.paid: "paid"} | ({operation.date: "date"} if operation.spec.is_paid_on_date else {})
    for moved, name in moves.items():
        if moved and not calendar.is_working(moved):
            yield OperationProblem(
                operation, name, _("Money moves on %(date)s, which is a day off.") % {"date": day(moved)}
            )
    if operation.spec.is_loan:
        yield from _loan_warnings(operation)


def _loan_warnings(operation: Operation) -> Iterator[OperationProblem]:
    if operation.rate and operation.rate < 0:
        yield OperationProblem(operation, "rate", _("The rate is negative, so less comes back than was placed."))
    if operation.paid and operation.due and operation.paid < operation.due and operation.returned is None:
        message = _("It is repaid before %(date)s with no sum returned given, so the full term's interest is counted.")
        yield OperationProblem(operation, "paid", message % {"date": day(operation.due)})
    if operation.due and operation.due < timezone.localdate() and not operation.paid:
        message = _("It fell due on %(date)s, and no repayment is recorded.")
        yield OperationProblem(operation, "due", message % {"date": day(operation.due)})
    if operation.returned is not None and not operation.paid:
        yield OperationProblem(
            operation, "returned", _("The sum returned counts only once the day of payment is given.")
        )


def shortfalls_after(operations: Sequence[Operation]) -> list[tuple[Operation, str, str]]:
    """Return the operation, its field and a message for each shortfall of money or property that these cause."""
    return [(each.operation, each.asset.field, _shortfall_text(each)) for each in find_shortfalls(operations)]


def _shortfall_text(shortfall: Shortfall) -> str:
    _operation, asset, dated, lacking, is_on_repo = shortfall
    if is_on_repo:
        message = _("At the end of %(date)s, more %(security)s is out on repo than is held, by %(units)s.")
        return message % {"date": day(dated), "security": asset.security, "units": number(lacking)}
    if asset.estate:
        message = _("%(property)s is sold, but the portfolio does not hold it on %(date)s.")
        return message % {"property": asset.estate, "date": day(dated)}
    if asset.security:
        note = Note.of("oversold", security=asset.security, quantity=lacking)
    else:
        code = "account_overdrawn" if asset.account else "overdrawn"
        note = Note.of(code, party=asset.account, currency=asset.currency, amount=lacking)
    return _("At the end of %(date)s: %(problem)s") % {"date": day(dated), "problem": note_text(note)}
