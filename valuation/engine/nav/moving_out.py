"""States a portfolio's closing position as opening balances, from which `moving_in` gives the same later NAVs."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from itertools import count

from core.engine.decimals import SHARE_PLACES, ZERO, exact, rounded, total
from core.engine.notes import CannotCalculate
from valuation.engine.nav.balances import ITEM_SPECS, BalanceItem, StatedBalance
from valuation.engine.nav.books import Books, Instrument
from valuation.engine.nav.closing import close_books
from valuation.engine.nav.enums import Measure
from valuation.engine.nav.loans import interest_by_deposit, interest_due
from valuation.engine.nav.opening import Claim, MeasuredUnits, Opening
from valuation.engine.nav.operation_spec import Direction
from valuation.engine.nav.operation_types import spec_of
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.positions import round_quantity
from valuation.engine.nav.statement import Statement
from valuation.engine.rules import Rules

State = Callable[..., StatedBalance]

_CLAIMS = {spec.claim: BalanceItem(item) for item, spec in ITEM_SPECS.items() if spec.claim}
_OPEN_ITEMS = {
    spec_of(spec.operation).open_item: BalanceItem(item)
    for item, spec in ITEM_SPECS.items()
    if spec.operation and not spec.is_paid_ahead
}


@exact
def closing_balances(books: Books, day: date, rules: Rules, statement: Statement) -> list[StatedBalance]:
    """Return what books hold and owe at the end of a day, or raise CannotCalculate if a sum or a count is in doubt.

    The books keep no cost for real estate or for what is at fair value, which take their value in the day's
    `statement`. Loans, claims and debts keep their references, and the rest are numbered.
    """
    closed, state = close_books(books, day, rules), partial(StatedBalance, "", day)
    opening, values = closed.opening, {line.key: line.amount or ZERO for line in statement.lines}
    found = [state(BalanceItem.CASH, each.amount, each.currency, account=each.account) for each in opening.cash]
    for code, times in opening.estates.items():
        if times != 1:
            raise CannotCalculate("property_miscounted", property=code)
        found.append(state(BalanceItem.PROPERTY, values.get(f"property:{code}", ZERO), estate=code))
    for code in sorted(code for code, holding in opening.holdings.items() if not holding.dormant):
        instrument = books.instruments[code]
        found += _of_security(opening, instrument, values, partial(state, currency=instrument.currency, security=code))
    found += _open_items(closed, state)
    taken = {each.id for each in found} | {each.id for each in books.operations}
    numbers = (name for name in map("B{:03}".format, count(1)) if name not in taken)
    return [replace(each, id=each.id or next(numbers), amount=_kept(each.amount)) for each in found]


def _of_security(
    opening: Opening, instrument: Instrument, values: dict[str, Decimal], state: State
) -> Iterator[StatedBalance]:
    code, holding = instrument.code, opening.holdings[instrument.code]
    for stock in holding.stocks:
        yield from _lots(stock, code, values.get(f"security:{code}:{stock.measure}", ZERO), state)
    further = [each for each in opening.dividends if each.security == code]
    for claim in holding.claims:
        yield replace(_claim(claim, state), number=1 if any(each.claim.due == claim.due for each in further) else None)
    for each in further:
        yield replace(_claim(each.claim, state), currency=each.dividend.currency, number=each.dividend.number)
    for advance in holding.advances:
        yield state(BalanceItem.EARLY_INCOME, advance.value, opened=advance.date)
    for due, quantity in _entitled(opening, instrument).items():
        yield state(BalanceItem.ENTITLEMENT, ZERO, due=due, quantity=max(quantity, ZERO) or None)


def _entitled(opening: Opening, instrument: Instrument) -> dict[date, Decimal]:
    """Return, by payment, the quantity held on its record date, wherever the lots alone would suggest another."""
    stocks = opening.holdings[instrument.code].stocks
    last_bought = max((lot.date for stock in stocks for lot in stock.lots), default=date.min)
    held = round_quantity(total(stock.quantity for stock in stocks))
    entitled = {
        each.date: held for each in instrument.record_dates if each.value < last_bought <= opening.date < each.date
    }
    return entitled | {each.due: each.quantity for each in opening.entitlements if each.security == instrument.code}


def _lots(stock: MeasuredUnits, code: str, value: Decimal, state: State) -> Iterator[StatedBalance]:
    quantity = round_quantity(stock.quantity)
    if quantity < 0:
        raise CannotCalculate("oversold", security=code, quantity=-quantity)
    if stock.measure == Measure.FAIR_VALUE and quantity:
        yield state(BalanceItem.SECURITY, value, quantity=quantity)
    measure = stock.measure if stock.measure == Measure.AMORTISED_COST else None
    for lot in stock.lots:
        if left := round_quantity(lot.quantity):
            cost, bought = (
                lot.unit_cost * lot.bought,
                None if lot.bought == lot.quantity else round_quantity(lot.bought),
            )
            yield state(BalanceItem.SECURITY, cost, quantity=left, bought=bought, measure=measure, opened=lot.date)


def _claim(claim: Claim, state: State) -> StatedBalance:
    if claim.stop:
        raise CannotCalculate.noted(claim.stop)
    return state(_CLAIMS[claim.item], claim.unpaid, quantity=claim.quantity, due=claim.due)


def _open_items(closed: Books, state: State) -> Iterator[StatedBalance]:
    day = closed.opening.date
    interest = interest_by_deposit(closed.operations, day)
    for each in closed.operations:
        if each.id in closed.opening.open and each.spec.is_paid_later:
            yield _open_item(each, day, state)
            unpaid, surplus = interest_due(each, interest.get(each.id, ()), day, closed.edition)
            owed = {BalanceItem.DEPOSIT_INTEREST: total(x.unpaid for x in unpaid), BalanceItem.EARLY_INCOME: surplus}
            yield from (state(item, amount, each.currency, deposit=each.id) for item, amount in owed.items() if amount)


def _open_item(operation: Operation, day: date, state: State) -> StatedBalance:
    if operation.date <= day:
        item = _OPEN_ITEMS[operation.spec.open_item]
    else:
        item = BalanceItem.PREPAYMENT if operation.spec.money == Direction.OUT else BalanceItem.ADVANCE
    terms = operation._asdict() | {
        "quantity": operation.quantity or None,
        "opened": operation.opened or operation.date,
        "assigned": operation.date if operation.opened else None,
    }
    stated = {name: terms[name] for name in (*ITEM_SPECS[item].fields, "interest_places")}
    return replace(state(item, operation.amount, operation.currency, **stated), id=operation.id)


def _kept(amount: Decimal) -> Decimal:
    """Round an amount to the decimals that a balance keeps, adding no zeros."""
    kept = rounded(amount, SHARE_PLACES)
    return amount if kept == amount and -int(amount.as_tuple().exponent) <= SHARE_PLACES else kept
