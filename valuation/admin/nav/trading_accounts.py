"""The trading accounts by which the exchange's registers name portfolios."""

from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from valuation.admin.access import PortfolioAdminMixin
from valuation.admin.nav.portfolios import LoadableAdmin
from valuation.models import TradingAccount


@admin.register(TradingAccount)
class TradingAccountAdmin(PortfolioAdminMixin, LoadableAdmin):
    fields = ["code", "portfolio", "account"]
    list_display = ["code", "portfolio", "account"]
    list_select_related = ["portfolio", "account"]
    search_fields = ["code", "portfolio__code", "portfolio__name"]
    autocomplete_fields = ["account"]
    empty_hint = _("Tie each trading account to its portfolio, then upload the exchange's register of trades SEM03.")

    def get_readonly_fields(self, request: Any, obj: Any = None) -> list[str]:
        """Let a mistyped code be corrected, since no statement names it."""
        return []
