"""The file layout of trading accounts."""

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from core.importers import ModelTable, Reference, Text
from core.models import User
from market.importers.columns import entity_column
from valuation.importers.nav.portfolios import find_portfolio
from valuation.models import TradingAccount
from valuation.selectors.access import only_seen


class TradingAccountTable(ModelTable):
    name = "trading_accounts"
    title = _("Trading accounts")
    aliases = ("Торговые счета",)
    model = TradingAccount
    key = ("trading_account",)
    watched = ("portfolio", "account")
    after = ("portfolios", "entities")
    introduces = {"trading_account": TradingAccount}
    columns = (
        Text("trading_account", "Торговый счёт", "TrdAccId", field="code", required=True),
        Reference("portfolio", "Портфель", finder=find_portfolio, required=True),
        entity_column("account", "Счёт в", "Банк или брокер"),
    )

    def seen_by(self, actor: User) -> Q:
        return only_seen(actor)
