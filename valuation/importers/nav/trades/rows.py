"""Turns a report's rows into operations, so that no trade enters the books twice."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from core.importers import Extract, Outcome, Row
from core.importers.saving.model_table import CHUNK_ROWS
from core.presentation.formatting import at_least, day, number
from market.engine.bonds import KOPECKS
from market.engine.enums import ROUBLE
from valuation.engine.nav.operation_types import spec_of
from valuation.engine.nav.trade_sums import adds_up
from valuation.importers.nav.trades.sums import with_sum
from valuation.models import Operation
from valuation.selectors.nav.trade_terms import TradeTerms


def as_operations(rows: Iterator[Row], terms: TradeTerms) -> Iterator[Row]:
    """Yield the rows that are to be saved, each with its id and its whole sum."""
    matched: dict[int, str] = {}
    while chunk := list(islice(rows, CHUNK_ROWS)):
        booked = _Booked([row for row in chunk if not row["id"] and row["executed"] is not False], matched)
        for row in chunk:
            if row["executed"] is False:
                row.warn(_("The trade was not executed, so the row is left out."), "executed")
                _warn_if_booked(row)
            elif row["id"]:
                yield from with_sum(row, terms)
            else:
                stored = booked.by_number(row)
                row.values["id"] = stored.reference if stored else f"T{row['trade_number']}"
                if (made := with_sum(row, terms)) and booked.admits(row, stored):
                    yield from made


def _warn_if_booked(cancelled: Row) -> None:
    """Warn that a cancelled trade still counts, having come with an earlier file."""
    name, field = ("id", "reference") if cancelled["id"] else ("trade_number", "trade_number")
    own = Operation.objects.effective().filter(portfolio=cancelled["portfolio"])
    if cancelled[name] and (stored := own.filter(**{field: cancelled[name]}).first()):
        message = _("The books still count this trade, as %(id)s. Delete or reverse it on its page.")
        cancelled.warn(message % {"id": stored.reference}, name)


class _Booked:
    """The stored operations that some rows, which have only trade numbers, may be about.

    `matched` has the number of the trade that each operation without one was taken for.
    """

    def __init__(self, rows: Sequence[Row], matched: dict[int, str]) -> None:
        self.matched = matched
        own = Operation.objects.effective().filter(portfolio__in={row["portfolio"] for row in rows}).order_by("pk")
        numbered = own.filter(trade_number__in={row["trade_number"] for row in rows})
        self.numbered = {(each.portfolio_id, each.type, each.trade_number): each for each in numbered}
        self.typed: defaultdict[tuple[Any, ...], list[Operation]] = defaultdict(list)
        for each in own.filter(trade_number="", date__in={row["date"] for row in rows}):
            self.typed[_likeness(each)].append(each)

    def by_number(self, row: Row) -> Operation | None:
        return self.numbered.get((row["portfolio"].pk, row["type"], row["trade_number"]))

    def admits(self, row: Row, stored: Operation | None) -> bool:
        """Say whether a row is to be saved. The exchange's register never undoes what was done to a trade since."""
        if stored and not isinstance(row.part, Extract):
            return True
        if stored and not (_likeness(stored) == _likeness_of(row) and _same_sum(stored, row)):
            message = _("The books have this trade otherwise, and keep it so: %(id)s, %(date)s, %(units)s for %(sum)s.")
            facts = {"id": stored.reference, "date": day(stored.date), "units": number(stored.quantity)}
            row.warn(message % (facts | {"sum": at_least(stored.amount, KOPECKS)}), "trade_number")
        elif not stored:
            if (twin := self._twin(row)) is None:
                return True
            message = _(
                "This trade is already in the books as %(id)s, so the row is left out. "
                "If that is another trade, give it its own trade number and load again."
            )
            row.warn(message % {"id": twin.reference}, "trade_number")
        row.part.count(Outcome.UNCHANGED)
        return False

    def _twin(self, row: Row) -> Operation | None:
        """Return the operation that was entered for a trade without its number. Each stands for one trade only."""
        for each in self.typed[_likeness_of(row)]:
            if _same_sum(each, row) and self.matched.setdefault(each.pk, row["trade_number"]) == row["trade_number"]:
                return each
        return None


def _likeness(operation: Operation) -> tuple[Any, ...]:
    names = ("portfolio", "type", "date", "currency", "security", "quantity")
    return tuple(map(operation.serializable_value, names))


def _likeness_of(row: Row) -> tuple[Any, ...]:
    security = row["security"] and row["security"].pk
    return row["portfolio"].pk, row["type"], row["date"], row["currency"] or ROUBLE, security, row["quantity"]


def _same_sum(operation: Operation, row: Row) -> bool:
    """Say whether two sums agree as they stand, or before commission, which each source knows only its part of."""
    money = spec_of(row["type"]).money
    stored, stated = (
        operation.amount + money * (operation.commission or 0),
        row["amount"] + money * (row["commission"] or 0),
    )
    return adds_up(operation.amount, row["amount"]) or adds_up(stored, stated)
