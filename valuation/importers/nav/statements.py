"""NAVs and their lines as tables. They are calculated, so they export and never load."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.db.models import F, Func, IntegerField, OuterRef, Q, QuerySet, Subquery
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import Status
from core.importers import Choice, Code, Column, Date, Number, Reference, Row, Run, Table, Text, YesNo
from core.models import User
from valuation.importers.nav.portfolios import find_portfolio
from valuation.models import Nav, Pool, labels
from valuation.selectors.access import only_seen
from valuation.selectors.freshness import navs_with_staleness

DOCUMENTS_AT_ONCE = 20

_WHICH_NAV = {
    "nav_id": "pk",
    "portfolio": "portfolio__code",
    "date": "date",
    "status": "proposal__status",
    "version": "edition",
    "stale": "is_stale",
}


def _which_nav() -> tuple[Column, ...]:
    return (
        Number("nav_id", "Номер справки", required=True),
        Reference("portfolio", "Портфель", finder=find_portfolio, required=True),
        Date("date", "Дата", required=True),
        Choice("status", "Статус", labels={status: status.label for status in Status}, required=True),
        Number("version", "Версия", required=True),
        YesNo("stale", "Устарел"),
    )


class StatementTable(Table):
    """Every NAV that was struck. Its `version` is 1, and one more for each approved one that it follows on its date."""

    after = ("portfolios",)

    def save(self, rows: Iterator[Row], run: Run) -> None:
        if row := next(rows, None):
            row.refuse(_("NAV is calculated and approved here, so this table is for export only."))

    def records(self) -> QuerySet[Nav]:
        same = Nav.objects.filter(portfolio=OuterRef("portfolio"), date=OuterRef("date"), pk__lt=OuterRef("pk"))
        approved = same.exclude(proposal__approved_on=None).order_by()
        count = Subquery(approved.values(count=Func(F("pk"), function="count")), output_field=IntegerField())
        return navs_with_staleness(Nav.objects.annotate(edition=count + 1)).order_by("date", "portfolio__code", "pk")

    def seen_by(self, actor: User) -> Q:
        return only_seen(actor)


class NavTable(StatementTable):
    name = "navs"
    title = _("NAV statements")
    aliases = ("Справки о СЧА",)
    columns = (
        *_which_nav(),
        Text("portfolio_name", "Наименование портфеля"),
        Choice("kind", "Вид средств", labels={pool: pool.label for pool in Pool}),
        Text("manager", "Управляющая компания"),
        Number("assets", "Активы"),
        Number("liabilities", "Обязательства"),
        Number("nav", "СЧА", required=True),
        Date("approved_on", "Дата утверждения"),
        Number("rules_version", "Версия правил"),
    )

    @property
    def lookups(self) -> dict[str, str]:
        paths = {"manager": "manager_name", "nav": "value", "approved_on": "proposal__approved_on"}
        paths |= _WHICH_NAV | {"rules_version": "version__number"}
        return {column.name: paths.get(column.name, column.name) for column in self.columns}


class NavLineTable(StatementTable):
    name = "nav_lines"
    title = _("Lines of NAV statements")
    aliases = ("Строки справок о СЧА",)
    _line_columns = (
        Text("key", "Ключ строки", required=True),
        Choice("item", "Статья", labels=labels.ITEMS, required=True),
        YesNo("liability", "Обязательство", field="is_liability"),
        Text("security", "Ценная бумага"),
        Text("party", "Контрагент"),
        Text("property", "Объект недвижимости", field="estate"),
        Text("operation", "Операция"),
        Number("quantity", "Количество"),
        Number("price", "Цена"),
        Number("accrued", "НКД"),
        Text("price_type", "Тип цены", field="type"),
        Choice("measure", "Способ оценки", labels=labels.MEASURES),
        Code("currency", "Валюта"),
        Number("amount", "Сумма в валюте"),
        Number("rate", "Курс"),
        Number("value", "Стоимость в рублях"),
        Date("due", "Срок"),
        YesNo("impaired", "Обесценение"),
    )
    columns = (*_which_nav(), *_line_columns)

    @property
    def lookups(self) -> dict[str, str]:
        return _WHICH_NAV | {column.name: "" for column in self._line_columns}

    def rows(self, records: QuerySet[Any]) -> Iterator[Sequence[Any]]:
        for *nav, document in records.values_list(*_WHICH_NAV.values(), "document").iterator(DOCUMENTS_AT_ONCE):
            for line in Nav(document=document).evidence.result.lines:
                yield [*nav, *(getattr(line, column.field) for column in self._line_columns)]
