"""What portfolios held on any day, as the NAV engine counts it, and how much of it was out on repo."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date
from decimal import Decimal

from django.db.models import Max
from django.utils import timezone

from core.engine.decimals import ZERO, exact
from market.engine.splits import restated_count
from market.models import Security
from market.selectors.actions import bonds_on, conversions_through, with_successors
from valuation import models
from valuation.engine.nav.books import Books
from valuation.engine.nav.editions import CURRENT
from valuation.engine.nav.moving_in import move_in
from valuation.engine.nav.operation_spec import Direction
from valuation.engine.nav.operations import Operation
from valuation.engine.nav.positions import positions_of, round_quantity
from valuation.selectors.ledgers.balances import balances_through
from valuation.selectors.ledgers.operations import instruments_of, operations_through


class Holdings:
    """One portfolio's securities, from its opening balances or its first operation through `last`."""

    def __init__(self, books: Books, last: date) -> None:
        self.opening = books.opening
        self.positions = {each.instrument.code: each for each in positions_of(books, last)}
        self.repos: defaultdict[str, list[Operation]] = defaultdict(list)
        # By security, the operations that take it off the depo account.
        self.outgoing: defaultdict[str, list[Operation]] = defaultdict(list)
        for each in books.operations:
            is_repo = each.spec.is_loan and bool(each.security and each.quantity)
            if is_repo:
                self.repos[each.security].append(each)
            is_out = each.spec.money == Direction.IN if is_repo else each.spec.securities == Direction.OUT
            if is_out and self.opening.date < each.date <= last:
                self.outgoing[each.security].append(each)

    @exact
    def held(self, security: str, on: date) -> Decimal:
        return self.positions[security].quantity(on) if security in self.positions else ZERO

    @exact
    def out_on_repo(self, security: str, on: date) -> Decimal:
        """Return the units given under the repos that are open at the end of a day, less those received."""
        splits = self.positions[security].instrument.splits if security in self.positions else ()
        still_open = (each for each in self.repos[security] if each.date <= on and not each.is_paid(on))
        units = (restated_count(each.spec.money * each.quantity, splits, each.date, on) for each in still_open)
        return round_quantity(sum(units, ZERO))

    def ever_held(self, security: str, through: date) -> bool:
        if security in self.opening.holdings or through <= self.opening.date:
            return True
        trades = self.positions[security].trades if security in self.positions else []
        return any(each.date <= through for each in trades) or self.held(security, through) > 0


@exact
def holdings_of(portfolios: Collection[int]) -> dict[int, Holdings]:
    """Return some portfolios' holdings by id, in a fixed number of queries. With no rules there are no books."""
    own = models.Operation.objects.effective().filter(portfolio__in=portfolios)
    last = max(own.aggregate(last=Max("date"))["last"] or date.min, timezone.localdate())
    if (version := models.PolicyVersion.objects.in_force(last).first()) is None:
        return {}
    operations = operations_through(last, own.exclude(security=None))
    balances = balances_through(last, models.OpeningBalance.objects.filter(portfolio__in=portfolios))
    named = {each.security for stated in operations.values() for each in stated}
    named |= {each.security for stated in balances.values() for each in stated}
    conversions = conversions_through(last)
    dealt = list(Security.objects.select_related("issuer").filter(code__in=with_successors(named, conversions)))
    instruments = instruments_of(dealt, bonds_on(last, dealt), last, version.rules(), conversions=conversions)
    return {
        pk: Holdings(move_in(Books("", tuple(operations[pk]), instruments, edition=CURRENT), balances[pk]), last)
        for pk in portfolios
    }
