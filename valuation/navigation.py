"""The app's two sections of the admin's sidebar."""

from django.utils.translation import gettext_lazy as _

from core.web.navigation import section
from valuation.models import (
    Appraisal,
    Employee,
    Estate,
    ExpertInput,
    Manager,
    Nav,
    Operation,
    Policy,
    Portfolio,
    Reconciliation,
    Valuation,
)

FAIR_VALUE = section(_("Fair value"), order=40)
NET_ASSETS = section(_("Net asset value"), order=45)


def register() -> None:
    """Add the sections of fair value and of net asset value to the sidebar."""
    FAIR_VALUE.add(_("Fair values"), "sell", Valuation)
    FAIR_VALUE.add(_("Valuation exceptions"), "report", Valuation, "exceptions")
    FAIR_VALUE.add(_("History of values"), "show_chart", Valuation, "series")
    FAIR_VALUE.add(_("Expert inputs"), "psychology", ExpertInput)
    FAIR_VALUE.add(_("Appraisals"), "request_quote", Appraisal)
    FAIR_VALUE.add(_("Credit spreads"), "show_chart", Policy, "spreads")
    FAIR_VALUE.add(_("Bonds' rating groups"), "stacks", Policy, "bonds")
    FAIR_VALUE.add(_("Valuation rules"), "menu_book", Policy)

    NET_ASSETS.add(_("Fund overview"), "account_balance", Nav, "overview")
    NET_ASSETS.add(_("NAV statements"), "receipt_long", Nav)
    NET_ASSETS.add(_("Late corrections"), "difference", Nav, "corrections")
    NET_ASSETS.add(_("Reconciliation"), "compare_arrows", Reconciliation)
    NET_ASSETS.add(_("Portfolio operations"), "swap_horiz", Operation)
    NET_ASSETS.add(_("Portfolios"), "work", Portfolio)
    NET_ASSETS.add(_("Real estate"), "apartment", Estate)
    NET_ASSETS.add(_("Management companies"), "domain", Manager)
    NET_ASSETS.add(_("Managers' users"), "badge", Employee)
