"""The file layouts of portfolios and real estate."""

from collections.abc import Iterator, Sequence

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from core.engine.names import name_key
from core.importers import Choice, Column, Date, ModelTable, Reference, Row, Run, Text
from core.importers.saving.model_table import Change
from core.models import User
from market.importers.columns import entity_column
from valuation.importers.nav import portfolio_changes
from valuation.importers.references import by_code_or_name
from valuation.models import Estate, FormerTerms, Manager, Pool, Portfolio
from valuation.models.portfolios import BANKS, NOT_A_BANK
from valuation.presentation.nav.headings import correction_warning
from valuation.selectors.access import only_seen, sees_every_portfolio
from valuation.services.nav.terms import CHANGE

find_portfolio = by_code_or_name(Portfolio, _("No one portfolio has this code or name."))


def _terms_columns() -> tuple[Column, ...]:
    return (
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


class TermsTable(ModelTable):
    """A table whose rows give a kind, a manager by its name, and a bank."""

    @property
    def lookups(self) -> dict[str, str]:
        return super().lookups | {"manager": "manager__name"}

    def with_terms(self, rows: Iterator[Row]) -> Iterator[Row]:
        """Yield the rows whose terms can be saved, each with its manager's record in place of the name."""
        managers = {name_key(manager.name): manager for manager in Manager.objects.all()}
        return (row for row in rows if self._check_bank(row) and self._find_manager(row, managers))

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


class PortfolioTable(TermsTable):
    name = "portfolios"
    title = _("Portfolios")
    aliases = ("Портфели",)
    model = Portfolio
    key = ("code",)
    watched = ("name", "kind", "manager")
    derived = ("from",)
    after = ("entities",)
    introduces = {"code": Portfolio, "name": Portfolio}
    columns = (
        Text("code", "Код", "Код портфеля", required=True),
        Text("name", "Наименование", "Название", required=True),
        *_terms_columns(),
        Date("from", "Действует с", "С даты"),
    )

    @property
    def lookups(self) -> dict[str, str]:
        """Leave out `from`: an export has the latest terms, and `former_terms` the others."""
        return {name: path for name, path in super().lookups.items() if name != "from"}

    def seen_by(self, actor: User) -> Q:
        return only_seen(actor, "pk")

    def save(self, rows: Iterator[Row], run: Run) -> None:
        plain, changes = portfolio_changes.sort_out(self.with_terms(rows))
        super().save(iter(plain), run)
        portfolio_changes.save(changes)


class FormerTermsTable(TermsTable):
    name = "former_terms"
    title = _("Portfolios' former terms")
    aliases = ("Прежние условия портфелей",)
    model = FormerTerms
    key = ("portfolio", "until")
    watched = ("kind", "manager")
    after = ("portfolios",)
    columns = (
        Reference("portfolio", "Портфель", finder=find_portfolio, required=True),
        Date("until", "Дата замены", required=True),
        *_terms_columns(),
    )

    def allows(self, actor: User) -> bool:
        return actor.has_perm(CHANGE)

    def shows(self, actor: User) -> bool:
        return sees_every_portfolio(actor)

    def save(self, rows: Iterator[Row], run: Run) -> None:
        super().save(self.with_terms(rows), run)

    def review(self, changes: Sequence[Change]) -> None:
        for change in changes:
            if warning := correction_warning(change.record.portfolio, None):
                change.row.warn(warning, "until")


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
