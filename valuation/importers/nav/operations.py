"""The file layout of operations."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from core.importers import (
    BadCell,
    Choice,
    Column,
    Date,
    Measure,
    ModelTable,
    Number,
    Outcome,
    Percent,
    Reference,
    Row,
    Run,
    Text,
    YesNo,
)
from core.importers.saving.model_table import Change
from core.models import User
from core.presentation.formatting import day
from market.importers.columns import Currency, entity_column, security_column, security_currency
from valuation.engine.nav.operation_types import OperationType, spec_of
from valuation.importers.nav.portfolios import find_portfolio
from valuation.importers.nav.reused_ids import may_replace
from valuation.importers.nav.trades import sums
from valuation.importers.nav.trades.readings import note_price_unit
from valuation.importers.nav.trades.rows import as_operations
from valuation.importers.nav.trades.statuses import is_marked_cancelled
from valuation.importers.references import check_titles_of_rows, find_estate
from valuation.models import Operation, Portfolio, labels
from valuation.models.nav.locks import share_books
from valuation.selectors.access import only_seen
from valuation.selectors.nav.operation_checks import consistency_errors
from valuation.selectors.nav.operation_fields import SETTLEMENT
from valuation.selectors.nav.operation_locks import OperationLocks, changed_fields
from valuation.selectors.nav.trade_terms import TERMS, TradeTerms

_SYNONYMS = {each: spec_of(each).synonyms for each in OperationType}


def _counter_currency(values: Mapping[str, Any]) -> str:
    return values.get("counter_currency") or security_currency(values)


class OperationTable(ModelTable):
    name = "operations"
    title = _("Operations")
    aliases = ("Операции", "Сделки")
    model = Operation
    key = ("portfolio", "id")
    derived = ("correction", *(column.name for column in sums.DERIVED))
    watched = (
        *("date", "type", "amount", "currency", "security", "quantity", "counterparty", "due", "rate"),
        *("account", "to_account", "counter_amount", "counter_currency", "property"),
    )
    after = (
        "trading_accounts",
        "cashflows",
        "indexed_faces",
        "portfolios",
        "properties",
        "entities",
        "securities",
        "aliases",
        "opening_balances",
    )
    columns = (
        Text("id", "Номер", "Номер операции", "Идентификатор", field="reference", required=True),
        Reference("portfolio", "Портфель", finder=find_portfolio, required=True),
        Date("date", "Дата", "Дата операции", required=True),
        Choice("type", "Вид операции", "Тип", "Вид", labels=labels.OPERATION_TYPES, synonyms=_SYNONYMS, required=True),
        Number("amount", "Сумма", required=True),
        Currency("currency", "Валюта"),
        security_column(required=False),
        Number("quantity", "Количество", count=True),
        entity_column("counterparty", "Контрагент"),
        Date("due", "Срок", "Дата возврата", "Срок оплаты"),
        Date("paid", "Дата оплаты", "Оплачено", "Дата расчётов"),
        Number("rate", "Ставка", "Ставка, %", "rate, %", percent=Percent.POINTS, signed=True),
        entity_column("account", "Счёт в", "Банк или брокер"),
        entity_column("to_account", "На счёт в"),
        Number("counter_amount", "Сумма в другой валюте", unit=_counter_currency),
        Currency("counter_currency", "Купленная валюта"),
        Choice("measure", "Способ оценки", labels=labels.OPERATION_MEASURES),
        Number("interest_months", "Период выплаты процентов", measure=Measure.PLAIN),
        Number("principal", "Сумма депозита"),
        Date("opened", "Дата размещения"),
        Number("returned", "Возвращено"),
        YesNo("subordinated", "Субординированный"),
        Text("deposit", "Номер депозита"),
        Reference("property", "Объект недвижимости", "Объект", finder=find_estate, field="estate"),
        Date("registered", "Дата регистрации"),
        Text("note", "Примечание", "Комментарий"),
        *sums.STORED,
        *sums.DERIVED,
        YesNo("correction", "Исправление"),
    )

    @property
    def lookups(self) -> dict[str, str]:
        return {name: path for name, path in super().lookups.items() if name not in self.derived}

    def missing(self, present: Collection[str]) -> list[Sequence[Column]]:
        implied = {name for name, others in sums.STAND_INS.items() if any(each in present for each in others)}
        return super().missing({*present, *implied})

    def cross_read(self, row: Row) -> None:
        """Excuse a blank id or sum that the row's other cells give, and any fault of a trade that was not executed."""
        note_price_unit(row)
        if is_marked_cancelled(row):
            row.values["executed"] = False
        if row["executed"] is False:
            row.faults.clear()
            return
        for name, others in sums.STAND_INS.items():
            if row[name] is not None or row.text(name):
                continue
            if any(row[each] is not None or each in row.faults for each in others):
                row.faults.pop(name, None)
            elif name not in row.faults:
                row.faults[next(each for each in others if each in row.values)] = BadCell(str(_("It cannot be blank.")))

    def seen_by(self, actor: User) -> Q:
        return only_seen(actor)

    def records(self) -> QuerySet[Operation]:
        return Operation.objects.effective().order_by("portfolio__code", "date", "reference")

    def candidates(self) -> QuerySet[Operation]:
        return Operation.objects.effective()

    def save(self, rows: Iterator[Row], run: Run) -> None:
        share_books()
        read: dict[tuple[int, str], Row] = {}
        super().save(each_once(as_operations(rows, TradeTerms()), run, read), run)
        if not run.report.faults:
            self._check(read, run)
        check_titles_of_rows(read.values())

    def check_saved(self, changes: Sequence[Change]) -> None:
        """Leave the warnings until all rows are saved."""

    def admit(self, changes: list[Change]) -> list[Change]:
        stored = Operation.objects.in_bulk([change.record.pk for change in changes if change.record.pk])
        locks, reversals = OperationLocks(stored.values()), defaultdict(list)
        for each in Operation.objects.exclude(reversed_at=None).filter(reference__in=[x.row["id"] for x in changes]):
            reversals[each.portfolio_id, each.reference].append(each)
        admitted, terms = [], TradeTerms(change.row["security"] for change in changes)
        for change in changes:
            row, new, old = change.row, change.record, stored.get(change.record.pk)
            if not _may_save(reversals[new.portfolio_id, new.reference], old, change):
                continue
            if old and (objection := locks.against_changing(old, new)):
                row.refuse(objection[1], self._column(objection[0]))
                continue
            if old and not may_replace(row, old, new):
                continue
            if row["security"]:
                new.security = row["security"]  # or each trade would read it again
            is_restated = not old or TERMS.intersection(changed_fields(old, new))
            if is_restated and (problem := next(terms.errors(new), None)):
                row.refuse(problem.message, problem.field)
                continue
            if old and old.paid and not new.paid:
                row.warn(_("The blank cell clears the payment of %(date)s.") % {"date": day(old.paid)}, "paid")
            admitted.append(change)
        return admitted

    def _check(self, read: dict[tuple[int, str], Row], run: Run) -> None:
        """Report errors and warnings once all rows are saved, since a row may rest on a later one."""
        loads = [tally.load for tally in run.report.tallies if tally.table == self.name and tally.load]
        saved = list(self.candidates().filter(load__in=loads).select_related("security").order_by("pk"))
        for operation, field, message in consistency_errors(saved):
            read[operation.portfolio_id, operation.reference].refuse(message, self._column(field))
        if saved and not run.report.faults:
            self.report_warnings([(each, read[each.portfolio_id, each.reference]) for each in saved])

    def _column(self, field: str) -> str:
        return next(column.name for column in self.columns if column.field == field)


def each_once(rows: Iterator[Row], run: Run, read: dict[tuple[int, str], Row]) -> Iterator[Row]:
    """Yield the rows of the actor's own portfolios, noting each in `read` under its key."""
    portfolios = set(Portfolio.objects.seen_by(run.actor) if run.actor else Portfolio.objects.all())
    for row in rows:
        if row["portfolio"] not in portfolios:
            row.refuse(_("No one portfolio has this code or name."), "portfolio")
            continue
        first = read.setdefault((row["portfolio"].pk, row["id"]), row)
        if first is not row and first.part is row.part and first.values == row.values:
            row.warn(_("This repeats row %(number)s, and is counted once.") % {"number": first.number}, "id")
        yield row


def _may_save(reversals: list[Operation], replacement: Operation | None, change: Change) -> bool:
    """Say whether a row may be saved, given the reversed operations with its id.

    It may only settle their replacement.
    """
    row, new = change.row, change.record
    if not reversals:
        return True
    if replacement:
        free = {*SETTLEMENT, "note"} - _corrected_fields(reversals, replacement, new)
        if free.issuperset(changed_fields(replacement, new)):
            return True
    stated = {column.field for column in OperationTable.columns if column.name in row.values}
    if any(stated.isdisjoint(changed_fields(each, new)) for each in reversals):
        row.warn(_("This operation was reversed, so the row is left out."), "id")
        row.part.count(Outcome.UNCHANGED)
    else:
        row.refuse(_("An operation with this id was reversed. Correct it on its page, or use a new id."), "id")
    return False


def _corrected_fields(reversals: list[Operation], replacement: Operation, new: Operation) -> set[str]:
    """Return the fields that the replacement corrected, and that the row would put back."""
    return {name for each in reversals for name in {*changed_fields(each, replacement)} - {*changed_fields(each, new)}}
