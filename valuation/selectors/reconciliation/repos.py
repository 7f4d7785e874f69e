"""The securities that open repos have moved. They leave or enter a depo account, and NAV takes no notice."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from django.db.models import Q

from valuation.engine.nav.moving_in import open_items
from valuation.engine.nav.operation_types import LOANS
from valuation.models import OpeningBalance, Operation, Reconciliation
from valuation.selectors.ledgers.balances import balances_through
from valuation.selectors.ledgers.operations import operations_through


def units_under_repo(statements: Sequence[Reconciliation]) -> defaultdict[int, defaultdict[str, Decimal]]:
    """Return the units received as collateral less those given, by a statement's id and a security's code."""
    moved: defaultdict[int, defaultdict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    if not statements:
        return moved
    days = [each.date for each in statements]
    repos = Operation.objects.effective().filter(
        Q(paid=None) | Q(paid__gt=min(days)),
        date__lte=max(days),
        type__in=LOANS,
        portfolio__in={each.portfolio_id for each in statements},
    )
    entered = operations_through(max(days), repos)
    brought = OpeningBalance.objects.filter(portfolio__in={each.portfolio_id for each in statements})
    balances = balances_through(max(days), brought.exclude(security=None))
    for each in statements:
        for repo in (*entered[each.portfolio_id], *open_items(balances[each.portfolio_id])):
            is_open = repo.spec.is_loan and repo.date <= each.date and not repo.is_paid(each.date)
            if is_open and repo.security and repo.quantity:
                moved[each.pk][repo.security] -= repo.spec.money * repo.quantity
    return moved
