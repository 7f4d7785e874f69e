"""Where each reconciliation stands. It is worked out on reading, so it follows a NAV that is struck again."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.engine import documents
from valuation.engine.nav.statement import Statement
from valuation.engine.reconciliation import Difference, compared_lines, differences
from valuation.engine.reconciliation.quantities import quantity_differences
from valuation.models import Nav, Reconciliation, Settlement, SettlementOutcome
from valuation.selectors.reconciliation.repos import units_under_repo


class ReconciliationState(models.TextChoices):
    WAITING = "waiting", _("Waits for the fund's NAV")
    OPEN = "open", _("Differences to settle")
    TO_CORRECT = "to_correct", _("The fund's NAV is to be corrected")
    SETTLED = "settled", _("Differences settled")
    AGREED = "agreed", _("No differences")
    COUNTED = "counted", _("The quantities agree")
    REPLACED = "replaced", _("Replaced by a later statement")


@dataclass(frozen=True)
class KeyedDifference:
    """A difference, named by both sides' figures, and its latest settlement."""

    key: str
    difference: Difference
    settlement: Settlement | None


@dataclass(frozen=True)
class StatementComparison:
    """Another party's statement set against the fund's NAV.

    `settlements` are all those of this party's statements for the portfolio and date, oldest first.
    """

    state: ReconciliationState
    nav: Nav | None
    points: Sequence[KeyedDifference]
    settlements: Sequence[Settlement]
    gap: Decimal | None

    @property
    def unsettled(self) -> int:
        return sum(not point.settlement for point in self.points) if self.state == ReconciliationState.OPEN else 0


def compare(reconciliation: Reconciliation) -> StatementComparison:
    return compare_all([reconciliation])[reconciliation.pk]


def compare_all(reconciliations: Sequence[Reconciliation]) -> dict[int, StatementComparison]:
    """Compare some reconciliations in a few queries, and return the results by id. They come from `for_lists`."""
    scope = {
        "portfolio__in": {each.portfolio_id for each in reconciliations},
        "date__in": {each.date for each in reconciliations},
    }
    stored = Nav.objects.current().for_lists().filter(**scope).defer(None).defer("valuations")
    navs = {(nav.portfolio_id, nav.date): nav for nav in stored}
    settlements = defaultdict(list)
    recorded = Settlement.objects.filter(**{f"reconciliation__{name}": among for name, among in scope.items()})
    for settlement in recorded.select_related("reconciliation", "author").defer(
        "reconciliation__content", "reconciliation__document"
    ):
        settlements[settlement.reconciliation.subject].append(settlement)

    compared, moved = {}, units_under_repo([each for each in reconciliations if each.quantities_only])
    for each in reconciliations:
        nav, own = navs.get((each.portfolio_id, each.date)), settlements[each.subject]
        found, gap = None, None
        # Holdings can be counted before they have prices.
        if nav and (nav.value is not None or each.quantities_only):
            lines = documents.from_data(json.loads(nav.document)["result"], Statement).lines
            if each.value is None or nav.value is None:
                found = quantity_differences(lines, each.entries, moved[each.pk])
            else:
                found, gap = differences(compared_lines(lines), each.entries), each.value - nav.value
        points = list(_points(found or (), {one.key: one for one in own}))
        compared[each.pk] = StatementComparison(_state(each, found is not None, points), nav, points, own, gap)
    return compared


def _points(found: Sequence[Difference], latest: Mapping[str, Settlement]) -> Iterator[KeyedDifference]:
    times: Counter[str] = Counter()
    for difference in found:
        digest = documents.digest(documents.dumps([difference.ours, difference.theirs]))
        times[digest] += 1  # a line may be given twice
        key = f"{digest[:24]}-{times[digest]}"
        yield KeyedDifference(key, difference, latest.get(key))


def _state(reconciliation: Reconciliation, is_compared: bool, points: Sequence[KeyedDifference]) -> ReconciliationState:
    findings = {point.settlement and point.settlement.finding for point in points}
    if reconciliation.is_replaced:
        return ReconciliationState.REPLACED
    if not is_compared:
        return ReconciliationState.WAITING
    if None in findings:
        return ReconciliationState.OPEN
    if findings & {SettlementOutcome.THEIRS, SettlementOutcome.NEITHER}:
        return ReconciliationState.TO_CORRECT
    if points:
        return ReconciliationState.SETTLED
    return ReconciliationState.COUNTED if reconciliation.quantities_only else ReconciliationState.AGREED
