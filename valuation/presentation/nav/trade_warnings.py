"""Warnings about trades whose terms are unlikely, or which may be in the books twice."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from core.engine.decimals import ZERO, exact, total
from core.engine.notes import CannotCalculate
from core.presentation.formatting import at_least, day
from market.engine.bonds import KOPECKS
from valuation.engine.nav.trade_sums import TOLERANCE
from valuation.models import Operation
from valuation.selectors.nav.operation_checks import OperationProblem
from valuation.selectors.nav.trade_terms import TradeTerms, no_face_message

# A trade may have been typed in under the day on which it was made, with a weekend before its settlement.
SETTLES_WITHIN = timedelta(days=4)


@exact
def trade_warnings(operations: Sequence[Operation]) -> list[OperationProblem]:
    """Return the warnings about those of some saved operations that are trades or repos."""
    trades = [each for each in operations if "trade_number" in each.spec.fields and each.security_id and each.quantity]
    priced = [each for each in trades if each.price and "price" in each.spec.fields]
    terms = TradeTerms(each.security for each in priced)
    return [*(warning for each in priced for warning in _term_warnings(each, terms)), *_doubles(trades)]


def _term_warnings(trade: Operation, terms: TradeTerms) -> Iterator[OperationProblem]:
    if not (trade.security and trade.quantity and trade.security.is_bond):
        return
    if terms.cost_of(trade) is None or (bond := terms.bond(trade.security)) is None:
        yield OperationProblem(trade, "price", no_face_message(trade.security, trade.date, trade.currency))
        return
    with suppress(CannotCalculate):
        expected = bond.accrued(trade.date) * trade.quantity
        if abs(expected - (trade.accrued or ZERO)) > TOLERANCE * trade.quantity:
            message = _("By the bond's schedule, the whole trade has %(sum)s of accrued interest on %(date)s.")
            figures = {"sum": at_least(expected, KOPECKS), "date": day(trade.date)}
            yield OperationProblem(trade, "accrued", message % figures)


def _doubles(trades: Sequence[Operation]) -> Iterator[OperationProblem]:
    """Warn where a trade with no number has the quantity of one that has a number, or of all those of a day."""
    if not trades:
        return
    days = [each.date for each in trades]
    near = Operation.objects.effective().filter(
        portfolio__in={each.portfolio_id for each in trades},
        security__in={each.security_id for each in trades},
        date__gte=min(days) - min(SETTLES_WITHIN, min(days) - min(days).min),
        date__lte=max(days) + min(SETTLES_WITHIN, max(days).max - max(days)),
    )
    alike: defaultdict[tuple[object, ...], list[Operation]] = defaultdict(list)
    for each in near.order_by("date", "pk"):
        alike[each.portfolio_id, each.type, each.security_id].append(each)
    asked = {each.pk: each for each in trades}
    for group in alike.values():
        numbered = [each for each in group if each.trade_number]
        for typed in (each for each in group if numbered and not each.trade_number):
            twins = _twins(typed, numbered)
            message = _("This may be the same trade as %(id)s. If it is, keep one of the two.")
            if twins and typed.pk in asked:
                yield OperationProblem(asked[typed.pk], "quantity", message % {"id": twins[0].reference})
            elif own := [asked[each.pk] for each in twins if each.pk in asked]:
                yield OperationProblem(own[0], "quantity", message % {"id": typed.reference})


def _twins(typed: Operation, numbered: Sequence[Operation]) -> list[Operation]:
    by_day = defaultdict(list)
    for each in numbered:
        if abs(each.date - typed.date) <= SETTLES_WITHIN:
            by_day[each.date].append(each)
    candidates = [*([each] for fills in by_day.values() for each in fills), *by_day.values()]
    return next((fills for fills in candidates if _units(fills) == typed.quantity), [])


def _units(trades: Sequence[Operation]) -> Decimal:
    return total(each.quantity or ZERO for each in trades)
