"""The securities that open repos have moved. They leave or enter a depo account, and NAV takes no notice."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from django.db.models import Q

from valuation.engine.nav.operation_types import LOANS
from valuation.models import Operation, Reconciliation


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
    for repo in repos.select_related("security"):
        for each in statements:
            is_open = repo.date <= each.date and not (repo.paid and repo.paid <= each.date)
            if is_open and repo.portfolio_id == each.portfolio_id and repo.security and repo.quantity:
                moved[each.pk][repo.security.code] -= repo.spec.money * repo.quantity
    return moved
