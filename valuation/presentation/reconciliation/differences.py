"""Differences in words and figures."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.engine.decimals import ZERO, rounded
from core.presentation import formatting
from market.models import Entity, Security
from valuation.engine.reconciliation import ComparedLine, Difference, DifferenceCause
from valuation.models import Estate, labels
from valuation.selectors.reconciliation.comparison import StatementComparison

CAUSES = {
    DifferenceCause.ONLY_OURS: _("Only in the fund's statement"),
    DifferenceCause.ONLY_THEIRS: _("Only in their statement"),
    DifferenceCause.QUANTITY: pgettext_lazy("difference", "Quantity"),
    DifferenceCause.REPO: _("Quantity, exactly by what is under open repos"),
    DifferenceCause.PRICE: pgettext_lazy("difference", "Price"),
    DifferenceCause.ACCRUED: pgettext_lazy("difference", "Accrued interest"),
    DifferenceCause.AMOUNT: pgettext_lazy("difference", "Amount"),
    DifferenceCause.RATE: pgettext_lazy("difference", "Exchange rate"),
    DifferenceCause.UNEXPLAINED: _("Not explained by the figures given"),
}
# The figure that each cause compares.
_FIGURES = {
    DifferenceCause.QUANTITY: ("quantity", formatting.number),
    DifferenceCause.PRICE: ("price", formatting.price),
    DifferenceCause.ACCRUED: ("accrued", formatting.price),
    DifferenceCause.AMOUNT: ("amount", formatting.price),
    DifferenceCause.RATE: ("rate", formatting.price),
}


class CauseRow(NamedTuple):
    label: Any
    ours: str
    theirs: str
    effect: str


class DifferenceRow(NamedTuple):
    name: str
    details: str
    total: CauseRow
    parts: list[CauseRow]


def signed_roubles(value: Decimal | None) -> str:
    return formatting.signed(None if value is None else rounded(value, 2))


def totals_by_cause(found: Iterable[Difference]) -> list[tuple[Any, str]]:
    sums: dict[DifferenceCause, Decimal] = {}
    for difference in found:
        for cause, effect in difference.causes.items():
            sums[cause] = sums.get(cause, ZERO) + effect
    return [(label, signed_roubles(sums[cause])) for cause, label in CAUSES.items() if cause in sums]


class DifferenceFormatter:
    """Turns a comparison's differences into rows, looking up once all the names that they mention."""

    def __init__(self, comparison: StatementComparison) -> None:
        lines = [each.difference.line for each in comparison.points]
        lines += [each.difference.line for each in comparison.settlements]
        models: dict[str, Any] = {"security": Security, "estate": Estate, "party": Entity}
        self.names = {
            field: dict(model.objects.filter(code__in={getattr(x, field) for x in lines}).values_list("code", "name"))
            for field, model in models.items()
        }

    def row(self, difference: Difference) -> DifferenceRow:
        line, sides = difference.line, (difference.ours, difference.theirs)
        item, name = str(labels.ITEMS[line.item]), self._name(line)
        details = [
            name and item,
            line.security,
            line.reference and _("No. %(reference)s") % {"reference": line.reference},
            formatting.day(line.due) if line.due else "",
            line.currency,
        ]
        if line.unvalued:
            return _counted(name or item, line.security, difference)
        ours, theirs = (formatting.number(side.value if side else None, 2) for side in sides)
        total = CauseRow("", ours, theirs, signed_roubles(difference.effect))
        parts = [_part(cause, difference) for cause in DifferenceCause if cause in difference.causes]
        return DifferenceRow(name or item, " · ".join(filter(None, details)), total, parts)

    def summary(self, difference: Difference) -> str:
        row = self.row(difference)
        causes = ", ".join(str(part.label) for part in row.parts)
        return f"{row.name} ({row.details}): {row.total.effect} · {causes}"

    def _name(self, line: ComparedLine) -> str:
        codes = ((names, getattr(line, field)) for field, names in self.names.items())
        return next((str(names.get(code, code)) for names, code in codes if code), "")


def _counted(name: str, details: str, difference: Difference) -> DifferenceRow:
    """Return the row of a difference in units, which has no effect in roubles."""
    ours, theirs = ((side and side.quantity) or ZERO for side in (difference.ours, difference.theirs))
    total = CauseRow("", formatting.number(ours), formatting.number(theirs), formatting.signed(theirs - ours))
    return DifferenceRow(name, details, total, [CauseRow(CAUSES[cause], "", "", "") for cause in difference.causes])


def _part(cause: DifferenceCause, difference: Difference) -> CauseRow:
    ours = theirs = ""
    if cause in _FIGURES:
        field, show = _FIGURES[cause]
        ours, theirs = (show(getattr(side, field)) for side in (difference.ours, difference.theirs))
    if cause == DifferenceCause.PRICE and difference.ours and difference.theirs:
        sides = difference.ours, difference.theirs
        if any(side.accrued is None for side in sides):  # then whole prices were compared
            ours, theirs = (formatting.price(side.price and side.price + (side.accrued or ZERO)) for side in sides)
    return CauseRow(CAUSES[cause], ours, theirs, signed_roubles(difference.causes[cause]))
