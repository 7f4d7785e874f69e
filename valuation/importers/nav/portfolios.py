"""The file layouts of portfolios and real estate."""

from collections.abc import Iterator

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from core.engine.names import name_key
from core.importers import Choice, ModelTable, Row, Run, Text
from core.models import User
from market.importers.columns import entity_column
from valuation.importers.references import by_code_or_name
from valuation.models import Estate, Manager, Pool, Portfolio
from valuation.models.portfolios import BANKS, NOT_A_BANK
from valuation.selectors.access import only_seen

find_portfolio = by_code_or_name(Portfolio, _("No one portfolio has this code or name."))


class PortfolioTable(ModelTable):
    name = "portfolios"
    title = _("Portfolios")
    aliases = ("Портфели",)
    model = Portfolio
    key = ("code",)
    watched = ("name", "kind", "manager")
    after = ("entities",)
    introduces = {"code": Portfolio, "name": Portfolio}
    columns = (
        Text("code", "Код", "Код портфеля", required=True),
        Text("name", "Наименование", "Название", required=True),
        Choice(
            "kind",
            "Вид средств",
            "Вид",
            labels={pool: pool.label for pool in Pool},
            synonyms={Pool.SAVINGS: ("накопления", "ПН"), Pool.RESERVES: ("резервы", "ПР")},
            required=True,
        ),
        Text("manager", "Управляющая компания", "УК", "Управляющий"),
        entity_column("bank", "Банк", "Банк основного счёта"),
    )

    @property
    def lookups(self) -> dict[str, str]:
        return super().lookups | {"manager": "manager__name"}

    def seen_by(self, actor: User) -> Q:
        return only_seen(actor, "pk")

    def save(self, rows: Iterator[Row], run: Run) -> None:
        managers = {name_key(manager.name): manager for manager in Manager.objects.all()}
        super().save((row for row in rows if self._check_bank(row) and self._find_manager(row, managers)), run)

    def _check_bank(self, row: Row) -> bool:
        if row["bank"] and row["bank"].kind not in BANKS:
            row.refuse(NOT_A_BANK, "bank")
            return False
        return True

    def _find_manager(self, row: Row, managers: dict[str, Manager]) -> bool:
        if not (name := row["manager"]):
            return True
        if len(name) > (Manager._meta.get_field("name").max_length or 0):
            row.refuse(_("This name is too long."), "manager")
            return False
        if name_key(name) not in managers:
            managers[name_key(name)] = Manager(name=name, load=row.part.load)
            managers[name_key(name)].save_by(row.part.run.actor, row.part.reason)
            row.notice(_("A new management company was added."), "manager")
        row.values["manager"] = managers[name_key(name)]
        return True


class EstateTable(ModelTable):
    name = "properties"
    title = _("Real estate")
    aliases = ("Недвижимость", "Объекты недвижимости")
    model = Estate
    key = ("property",)
    watched = ("name",)
    introduces = {"property": Estate, "name": Estate}
    columns = (
        Text("property", "Объект недвижимости", "Объект", "Кадастровый номер", field="code", required=True),
        Text("name", "Наименование", "Название", "Адрес", required=True),
    )
