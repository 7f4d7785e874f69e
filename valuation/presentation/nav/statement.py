"""All that a statement shows, from stored evidence, in a fixed number of queries."""

import datetime
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import Any

from django.db.models import F, Q
from django.utils.translation import gettext as _

from approvals.models.enums import APPROVED_STATUSES, OPEN, Status
from core.engine.dates import add_months
from core.engine.decimals import ratio, rounded, total
from core.engine.notes import CannotCalculate
from core.history.diffs import FieldChange
from core.models import User
from core.presentation import formatting
from market.engine.bonds import KOPECKS
from market.models import Entity
from valuation.engine.fair_value.bond_yield import BondYield
from valuation.engine.nav import levels
from valuation.engine.nav.enums import HOLDINGS, MovementReason
from valuation.engine.nav.movement import Movement, movement
from valuation.engine.nav.moving_in import open_items
from valuation.engine.nav.operations import Operation as EngineOperation
from valuation.engine.nav.revisions import Revision, revisions
from valuation.engine.nav.statement import StatementLine
from valuation.models import Nav, NavDiscrepancy, Valuation, labels
from valuation.presentation import freshness
from valuation.presentation.messages import note_text
from valuation.presentation.nav.changes import ChangedOperation, changed_operation, particulars_of
from valuation.presentation.nav.headings import heading_changes
from valuation.presentation.nav.line_names import LineNames, kind_of, reference_of
from valuation.selectors.access import only_seen
from valuation.selectors.freshness import is_stale
from valuation.selectors.ledgers.balances import balances_through
from valuation.selectors.ledgers.operations import operations_through
from valuation.selectors.nav.calculation import is_outdated
from valuation.selectors.nav.counted import changed_balances, changed_operations, versions_at_strike
from valuation.selectors.nav.names import names_of
from valuation.selectors.nav.sizes import is_large_fund
from valuation.selectors.nav.terms import changed_terms

HISTORY_MONTHS = 12
LARGEST_PARTS = 50  # of each cause of a change, that the page shows


@dataclass(frozen=True)
class StatementRow:
    """A line with its name. `valuation`, `operation` and `balance` are the ids of the records that explain it."""

    line: StatementLine
    name: str
    valuation: int | None
    operation: int | None
    balance: int | None = None

    @property
    def kind(self) -> str:
        return kind_of(self.line)

    @property
    def basis(self) -> Any:
        line = self.line
        return labels.PRICE_TYPES[line.type] if line.type else labels.MEASURES[line.measure] if line.measure else ""

    @property
    def accrued_text(self) -> str:
        return _("incl. accrued %(amount)s") % {"amount": formatting.price(self.line.accrued)}

    @property
    def notes(self) -> list[str]:
        return [note_text(note) for note in (self.line.stop, *self.line.notes) if note]


@dataclass(frozen=True)
class StatementGroup:
    name: Any
    rows: list[StatementRow]
    total: Decimal | None


@dataclass(frozen=True)
class Side:
    name: str
    total_name: str
    groups: list[StatementGroup]
    total: Decimal | None


@dataclass(frozen=True)
class LevelTotal:
    level: int | None
    name: str
    value: Decimal | None
    share: Decimal | None


@dataclass(frozen=True)
class LevelTransfer:
    row: StatementRow
    was: StatementRow


@dataclass(frozen=True)
class ReasonPart:
    kind: str
    name: str
    reference: str
    operation: int | None
    amount: Decimal


@dataclass(frozen=True)
class ReasonTotal:
    reason: MovementReason
    name: Any
    amount: Decimal
    parts: list[ReasonPart]  # the largest first

    @property
    def largest(self) -> list[ReasonPart]:
        return self.parts[:LARGEST_PARTS]

    @property
    def others(self) -> list[ReasonPart]:
        return self.parts[LARGEST_PARTS:]

    @property
    def amount_of_others(self) -> Decimal:
        return total(each.amount for each in self.others)


class StatementReport:
    """A NAV as its page, its workbook and the API show it. It draws on no NAV that the `reader` may not see."""

    def __init__(self, nav: Nav, reader: User | None = None) -> None:
        self.nav, self._reader = nav, reader
        self.statement = nav.evidence.result
        self.missing = [note_text(note) for note in self.statement.missing]
        self.problems = [note_text(note) for note in self.statement.problems]
        self._others = Nav.objects.filter(only_seen(reader) if reader else Q(), portfolio=nav.portfolio_id)

    @cached_property
    def bank(self) -> str:
        """The name of the bank that kept the main account, if the portfolio named one."""
        code = self.nav.evidence.books.bank
        return names_of(Entity, [code], self.nav).get(code, code)

    @property
    def corrected_terms(self) -> list[FieldChange]:
        """How the heading differs from that of the NAV that this one corrects."""
        return heading_changes(self.restated, self.nav) if self.restated else []

    @cached_property
    def stale(self) -> str:
        """Why the figures may not be today's, or nothing. Only a small fund's submission is struck to be sure."""
        if not is_stale(self.nav):
            return ""
        if self.nav.proposal.status == Status.SUBMITTED:
            if is_large_fund(datetime.date.max):
                return str(freshness.UNCOMPARED_SUBMISSION)
            return str(freshness.STALE_SUBMISSION) if changed_terms(self.nav) or is_outdated(self.nav) else ""
        return str(freshness.STALE_DRAFT if self.nav.proposal.is_editable else freshness.UNCHECKED)

    @cached_property
    def differs(self) -> bool:
        """Whether the last check for late corrections found that today's data give this approved NAV otherwise."""
        return self.nav.proposal.status in APPROVED_STATUSES and NavDiscrepancy.objects.filter(nav=self.nav).exists()

    @cached_property
    def changed_operations(self) -> list[ChangedOperation]:
        changes = changed_balances(self.nav, self._reader) + changed_operations(self.nav, self._reader)
        return [changed_operation(each) for each in changes]

    @cached_property
    def rows(self) -> list[StatementRow]:
        return [self._row(line) for line in self.statement.lines]

    @cached_property
    def yields(self) -> dict[int | None, BondYield]:
        """The bonds' yields, by the id of the fair value that a line rests on."""
        used = Valuation.objects.filter(pk__in=self.nav.valuations.values()).with_yields()
        return {each.pk: each.bond_yield for each in used}

    @property
    def sides(self) -> list[Side]:
        return [
            Side(_("Assets"), _("Total assets"), self._groups(owed=False), self.statement.assets),
            Side(_("Liabilities"), _("Total liabilities"), self._groups(owed=True), self.statement.liabilities),
        ]

    @property
    def levels(self) -> list[LevelTotal]:
        assets = self.statement.assets
        return [
            LevelTotal(
                level,
                _("Level %(level)s") % {"level": level} if level else _("Not at fair value"),
                value,
                ratio(value, assets, 4) if assets and value is not None else None,
            )
            for level, value in levels.assets_by_level(self.statement).items()
        ]

    @cached_property
    def transfers(self) -> list[LevelTransfer]:
        moved = levels.transfers(self.previous.evidence.result, self.statement) if self.previous else []
        return [LevelTransfer(self._row(now), self._row(was)) for was, now in moved]

    @cached_property
    def overdue(self) -> list[StatementRow]:
        """Claims that are due and unpaid: those already impaired, then those nearest to it."""
        day = self.nav.date
        late = (row for row in self.rows if row.line.due and row.line.due <= day and not row.line.is_liability)
        return sorted(
            late, key=lambda row: (not row.line.impaired, row.line.days_left is None, row.line.days_left or 0)
        )

    @cached_property
    def previous(self) -> Nav | None:
        """The last complete NAV before this one. A restatement under way follows on from one under way."""
        is_restating = self.nav.proposal.corrects_id and self.nav.proposal.status in OPEN
        live = (
            self._others.filter(proposal__status__in=(*OPEN, *APPROVED_STATUSES))
            if is_restating
            else self._others.current()
        )
        return live.filter(date__lt=self.nav.date).exclude(value=None).first()

    @cached_property
    def restated(self) -> Nav | None:
        """The NAV that this one corrects."""
        corrects = self.nav.proposal.corrects_id
        return self._others.get(proposal=corrects) if corrects else None

    @property
    def revised(self) -> list[tuple[StatementRow, Revision]]:
        """The lines in which this NAV differs from the one that it corrects."""
        return [(self._row(each.line), each) for each in self._revisions]

    @property
    def revised_in_words(self) -> list[tuple[StatementRow, Revision, list[str]]]:
        """The same lines, each with what differs in it besides its value."""
        return [(row, each, particulars_of(each)) for row, each in self.revised]

    @property
    def change(self) -> Decimal | None:
        now, then = self.statement.nav, self.previous.evidence.result.nav if self.previous else None
        return None if now is None or then is None else rounded(now - then, KOPECKS)

    @cached_property
    def causes(self) -> list[ReasonTotal]:
        """The change since the previous NAV, by reason. Corrections are named only when there are some."""
        if not isinstance(moved := self._movement, Movement):
            return []
        parts: dict[MovementReason, list[ReasonPart]] = {reason: [] for reason in MovementReason}
        for part in sorted(moved.parts, key=lambda part: -abs(part.amount)):
            source, names = part.source, self._names
            parts[part.reason].append(
                ReasonPart(
                    kind_of(source), names.of(source), reference_of(source), names.operation_id(source), part.amount
                )
            )
        shown = (reason for reason in MovementReason if parts[reason] or reason != MovementReason.CORRECTIONS)
        return [ReasonTotal(reason, labels.REASONS[reason], moved.total(reason), parts[reason]) for reason in shown]

    @property
    def why_no_causes(self) -> str:
        return self._movement if isinstance(self._movement, str) else ""

    @property
    def history(self) -> list[tuple[datetime.date, Decimal | None]]:
        """The portfolio's NAVs over the year up to this one, ending with its own figure."""
        day = self.nav.date
        earlier = self._others.current().filter(date__gte=add_months(day, -HISTORY_MONTHS), date__lt=day)
        return [*earlier.order_by("date").values_list("date", "value"), (day, self.statement.nav)]

    @cached_property
    def versions(self) -> list[Nav]:
        """All the portfolio's NAVs of the same day, newest first, this one included."""
        return list(self._others.filter(date=self.nav.date).for_lists())

    @cached_property
    def _revisions(self) -> tuple[Revision, ...]:
        return revisions(self.restated.evidence.result, self.statement).lines if self.restated else ()

    @cached_property
    def _movement(self) -> Movement | str:
        if self.previous is None:
            return _("There is no earlier complete NAV to compare with.")
        if self.statement.nav is None:
            return _("The change is explained once every line has a value.")
        try:
            return movement(self.previous.evidence, self.nav.evidence, self._operations_since(self.previous.date))
        except CannotCalculate as stop:
            return note_text(stop.note)

    def _operations_since(self, start: datetime.date) -> list[EngineOperation]:
        """Return the operations since a day as they were counted: from the evidence, or else the history."""
        own = {each.id: each for each in self.nav.evidence.books.operations}
        span = (start + datetime.date.resolution, self.nav.date.replace(day=1) - datetime.date.resolution)
        between = versions_at_strike(self.nav).filter(Q(date__range=span) | Q(paid__range=span))
        earlier = operations_through(self.nav.date, between)[self.nav.portfolio_id]
        settled = balances_through(self.nav.date, self.nav.portfolio.opening_balances.filter(paid__range=span))
        earlier += (each for each in open_items(settled[self.nav.portfolio_id]) if each.paid)
        return list(({each.id: each for each in earlier} | own).values())

    @cached_property
    def _balances(self) -> dict[str, int]:
        """The ids of the opening balances that stand for operations, by reference, as they were when it was struck."""
        own = self.nav.portfolio.opening_balances.exclude(reversed_at__lte=self.nav.struck_at)
        rows = own.order_by(F("reversed_at").desc(nulls_first=True)).values_list("reference", "pk")
        return dict(rows) if any(line.operation for line in self.statement.lines) else {}

    @cached_property
    def _names(self) -> LineNames:
        parts = self._movement.parts if isinstance(self._movement, Movement) else ()
        revised = (each.line for each in self._revisions)
        return LineNames(
            self.nav.portfolio, [*self.statement.lines, *revised, *(part.source for part in parts)], self.nav
        )

    def _row(self, line: StatementLine) -> StatementRow:
        is_priced = line.item in HOLDINGS and (line.type or line.stop)
        valuation = self.nav.valuations.get(line.security) if is_priced else None
        operation = self._names.operation_id(line)
        balance = None if operation else self._balances.get(line.operation)
        return StatementRow(line, self._names.of(line), valuation, operation, balance)

    def _groups(self, *, owed: bool) -> list[StatementGroup]:
        of_side = (row for row in self.rows if row.line.is_liability == owed)
        grouped = [(item, list(rows)) for item, rows in groupby(of_side, lambda row: row.line.item)]
        return [
            StatementGroup(labels.ITEMS[item], rows, levels.value_of(row.line for row in rows))
            for item, rows in grouped
        ]
