"""The file layout of opening balances."""

from collections.abc import Iterator, Sequence

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from core.importers import Choice, Date, Measure, ModelTable, Number, Percent, Reference, Row, Run, Text, YesNo
from core.importers.saving.model_table import Change
from core.models import User
from core.presentation.formatting import day
from market.importers.columns import Currency, entity_column, security_column
from valuation.engine.nav.balances import BalanceItem
from valuation.importers.nav.operations import each_once
from valuation.importers.nav.portfolios import find_portfolio
from valuation.importers.references import check_titles_of_rows, find_estate
from valuation.models import OpeningBalance, labels
from valuation.models.nav.balances import BALANCE_ITEMS
from valuation.models.nav.locks import hold_books
from valuation.selectors.access import only_seen
from valuation.selectors.nav.balance_locks import BalanceLocks
from valuation.selectors.nav.opening_checks import balance_errors
from valuation.selectors.nav.operation_checks import deposit_needed_message, orphaned_interest

_SYNONYMS = {
    BalanceItem.CASH: ("деньги", "расчётный счёт"),
    BalanceItem.SECURITY: ("ценные бумаги", "бумага"),
    BalanceItem.DEPOSIT: ("вклад",),
    BalanceItem.REPO_LEND: ("обратное РЕПО",),
    BalanceItem.REPO_BORROW: ("прямое РЕПО",),
    BalanceItem.COUPON: ("купон",),
    BalanceItem.PRINCIPAL: ("номинал", "погашение"),
    BalanceItem.DIVIDEND: ("дивиденд", "дивиденды"),
    BalanceItem.CLAIM: ("дебиторская задолженность", "требование"),
    BalanceItem.DEBT: ("кредиторская задолженность", "обязательство"),
}


class BalanceTable(ModelTable):
    name = "opening_balances"
    title = _("Opening balances")
    aliases = ("Входящие остатки", "Начальные остатки")
    model = OpeningBalance
    key = ("portfolio", "id")
    watched = ("date", "item", "amount", "currency", "security", "quantity", "counterparty", "opened", "due", "rate")
    after = ("portfolios", "properties", "entities", "securities", "aliases", "cashflows", "events")
    columns = (
        Text("id", "Номер", "Идентификатор", field="reference", required=True),
        Reference("portfolio", "Портфель", finder=find_portfolio, required=True),
        Date("date", "Дата", "Дата остатков", required=True),
        Choice("item", "Статья", "Вид остатка", labels=BALANCE_ITEMS, synonyms=_SYNONYMS, required=True),
        Number("amount", "Сумма", required=True, signed=True),
        Currency("currency", "Валюта"),
        security_column(required=False),
        Number("quantity", "Количество", count=True),
        entity_column("counterparty", "Контрагент"),
        Date("opened", "Дата возникновения", "Дата размещения", "Дата покупки"),
        Date("due", "Срок", "Дата возврата", "Срок оплаты"),
        Date("paid", "Дата оплаты", "Оплачено"),
        Number("rate", "Ставка", "Ставка, %", "rate, %", percent=Percent.POINTS, signed=True),
        entity_column("account", "Счёт в", "Банк или брокер"),
        Choice("measure", "Способ оценки", labels=labels.OPERATION_MEASURES),
        Number("bought", "Куплено", count=True),
        Number("interest_months", "Период выплаты процентов", measure=Measure.PLAIN),
        YesNo("subordinated", "Субординированный"),
        Date("assigned", "Дата уступки"),
        Number("principal", "Сумма депозита"),
        Number("returned", "Возвращено"),
        Text("deposit", "Номер депозита"),
        Reference("property", "Объект недвижимости", "Объект", finder=find_estate, field="estate"),
        Number("number", "Номер дивиденда", measure=Measure.PLAIN),
        Text("note", "Примечание", "Комментарий"),
    )

    def seen_by(self, actor: User) -> Q:
        return only_seen(actor)

    def records(self) -> QuerySet[OpeningBalance]:
        return self.candidates().order_by("portfolio__code", "reference")

    def candidates(self) -> QuerySet[OpeningBalance]:
        return OpeningBalance.objects.effective()

    def save(self, rows: Iterator[Row], run: Run) -> None:
        hold_books()
        read: dict[tuple[int, str], Row] = {}
        super().save(each_once(rows, run, read), run)
        if not run.report.faults:
            self._check(read, run)
        check_titles_of_rows(read.values())

    def check_saved(self, changes: Sequence[Change]) -> None:
        """Leave the warnings until all rows are saved."""

    def admit(self, changes: list[Change]) -> list[Change]:
        stored = OpeningBalance.objects.in_bulk([change.record.pk for change in changes if change.record.pk])
        locks, admitted = BalanceLocks(), []
        for change in changes:
            row, new, old = change.row, change.record, stored.get(change.record.pk)
            if old is None and locks.is_sealed(new.portfolio_id):
                message = _("An approved NAV rests on this portfolio's balances. Add one on their page, with a reason.")
                row.refuse(message, "id")
            elif old and (objection := locks.against_changing(old, new)):
                row.refuse(objection[1], self._column(objection[0]))
            else:
                if old and old.paid and not new.paid:
                    row.warn(_("The blank cell clears the payment of %(date)s.") % {"date": day(old.paid)}, "paid")
                admitted.append(change)
        return admitted

    def _check(self, read: dict[tuple[int, str], Row], run: Run) -> None:
        """Report errors and warnings once all rows are saved, since a row may rest on a later one."""
        loads = [tally.load for tally in run.report.tallies if tally.table == self.name and tally.load]
        saved = list(self.candidates().filter(load__in=loads).select_related("security").order_by("pk"))
        any_row = {portfolio_id: row for (portfolio_id, _reference), row in reversed(read.items())}
        for balance, field, message in balance_errors(saved):
            if row := read.get((balance.portfolio_id, balance.reference)):
                row.refuse(message, self._column(field))
            else:
                any_row[balance.portfolio_id].refuse(f"{balance}: {message}")
        for interest in orphaned_interest().filter(portfolio__in=any_row):
            if row := read.get((interest.portfolio_id, interest.deposit)):
                row.refuse(deposit_needed_message(interest), "id")
        if saved and not run.report.faults:
            self.report_warnings([(each, read[each.portfolio_id, each.reference]) for each in saved])

    def _column(self, field: str) -> str:
        return next(column.name for column in self.columns if column.field == field)
