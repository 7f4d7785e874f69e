"""The app's two sections of the admin's sidebar."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from approvals.models.roles import DECIDING_ROLES, OUTSIDE_ROLES, Role
from approvals.presentation.home import Shortcut, register_shortcut
from approvals.selectors.calendar import CALENDAR_SOURCES
from core.admin import Button, admin_url
from core.models import User
from core.public.site import MenuLink, SiteSection, add_section
from core.web.navigation import MenuSection, register_section
from core.web.search import register_search
from market.admin.buttons import SECURITY_BUTTONS
from market.admin.security_page import SECURITY_PANELS
from market.models import Security
from valuation.admin.nav.search import PORTFOLIO_SEARCH
from valuation.models import (
    Appraisal,
    BankStatement,
    Benchmark,
    Breach,
    Employee,
    Estate,
    ExpertInput,
    Limit,
    LimitCheck,
    Manager,
    Nav,
    OpeningBalance,
    Operation,
    Policy,
    Portfolio,
    Reconciliation,
    TradingAccount,
    Valuation,
)
from valuation.presentation import setup
from valuation.selectors import calendar

FAIR_VALUE = MenuSection(_("Fair value"), order=40)
NET_ASSETS = MenuSection(_("Net asset value"), order=45)
CONTROL = MenuSection(_("Returns and limits"), order=47)


def register() -> None:
    """Add the app's pages to the back office and to the public site."""
    register_section(FAIR_VALUE)
    FAIR_VALUE.add(_("Fair values"), "sell", Valuation)
    FAIR_VALUE.add(_("Valuation exceptions"), "report", Valuation, "exceptions")
    FAIR_VALUE.add(_("History of values"), "show_chart", Valuation, "series")
    FAIR_VALUE.add(_("Expert inputs"), "psychology", ExpertInput)
    FAIR_VALUE.add(_("Appraisals"), "request_quote", Appraisal)
    FAIR_VALUE.add(_("Credit spreads"), "show_chart", Policy, "spreads")
    FAIR_VALUE.add(_("Bonds' rating groups"), "stacks", Policy, "bonds")
    FAIR_VALUE.add(_("Valuation rules"), "menu_book", Policy)
    FAIR_VALUE.list_for([Role.ANALYST, Role.ACCOUNTANT, Role.AUDITOR])
    FAIR_VALUE.list_for([*DECIDING_ROLES, Role.PUBLISHER], Policy)
    FAIR_VALUE.list_for([Role.APPROVER], Valuation, (Valuation, "exceptions"), ExpertInput, Appraisal)

    register_section(NET_ASSETS)
    NET_ASSETS.add(_("Fund overview"), "account_balance", Nav, "overview")
    NET_ASSETS.add(_("NAV statements"), "receipt_long", Nav)
    NET_ASSETS.add(_("Late corrections"), "difference", Nav, "corrections")
    NET_ASSETS.add(_("Reconciliation"), "compare_arrows", Reconciliation)
    NET_ASSETS.add(_("Inputs and spreads"), "psychology", ExpertInput, "in_force", permission="valuation.view_nav")
    NET_ASSETS.add(_("Portfolio operations"), "swap_horiz", Operation)
    NET_ASSETS.add(_("Bank statements"), "account_balance_wallet", BankStatement)
    NET_ASSETS.add(_("Coming payments"), "event_upcoming", Portfolio, "upcoming")
    NET_ASSETS.add(_("Opening balances"), "input", OpeningBalance)
    NET_ASSETS.add(_("Moving in"), "checklist", OpeningBalance, "guide", permission="valuation.view_formernav")
    NET_ASSETS.add(_("Portfolios"), "work", Portfolio)
    NET_ASSETS.add(_("Trading accounts"), "link", TradingAccount)
    NET_ASSETS.add(_("Real estate"), "apartment", Estate)
    NET_ASSETS.add(_("Management companies"), "domain", Manager)
    NET_ASSETS.add(_("Managers' users"), "badge", Employee)
    NET_ASSETS.list_for([Role.ACCOUNTANT, *OUTSIDE_ROLES, Role.AUDITOR, Role.ADMINISTRATOR])
    NET_ASSETS.list_for(DECIDING_ROLES, (Nav, "overview"))
    NET_ASSETS.list_for([Role.APPROVER], Nav, (Nav, "corrections"), Reconciliation, Portfolio)

    register_section(CONTROL)
    CONTROL.add(
        pgettext_lazy("of portfolios", "Returns"), "trending_up", Benchmark, "returns", permission="valuation.view_nav"
    )
    CONTROL.add(pgettext_lazy("of assets", "Composition"), "donut_small", Nav, "composition")
    CONTROL.add(_("Market shifts"), "tune", Nav, "shifts")
    CONTROL.add(_("IFRS 13 note"), "summarize", Nav, "ifrs_13_note")
    CONTROL.add(_("Benchmarks"), "flag", Benchmark)
    CONTROL.add(_("Shares under limits"), "speed", Limit, "shares")
    CONTROL.add(pgettext_lazy("of a portfolio", "Limits"), "rule", Limit)
    CONTROL.add(_("Checks of limits"), "fact_check", LimitCheck)
    CONTROL.add(_("Breaches"), "gpp_maybe", Breach)
    CONTROL.add(_("Try a trade"), "science", Breach, "try_trade", permission="valuation.try_trade")
    CONTROL.list_for([Role.ACCOUNTANT, *OUTSIDE_ROLES, Role.AUDITOR])
    CONTROL.list_for(DECIDING_ROLES, (Benchmark, "returns"))
    CONTROL.list_for([Role.APPROVER], (Limit, "shares"), Limit, Breach)

    register_shortcut(
        Shortcut(_("Fund overview"), "admin:valuation_nav_overview", "account_balance", order=40),
        [Role.ACCOUNTANT, *OUTSIDE_ROLES],
    )
    register_shortcut(
        Shortcut(_("Upload a statement"), "admin:valuation_reconciliation_upload", "upload_file", order=45),
        OUTSIDE_ROLES,
    )
    register_shortcut(
        Shortcut(_("Moving in"), "admin:valuation_openingbalance_guide", "checklist", order=42), [Role.ACCOUNTANT]
    )
    setup.register()
    register_search(PORTFOLIO_SEARCH)
    for source in (calendar.nav_dates, calendar.last_days, calendar.days_to_cure):
        CALENDAR_SOURCES.append(source)
    SECURITY_BUTTONS.add("valuation", _security_buttons)
    SECURITY_PANELS.add("valuation", "valuation/values/_security_panel.html")

    add_section(
        SiteSection(
            _("Valuation rules"),
            _("How the fund finds the fair value of its securities: the rules in force, and every disclosed version."),
            [MenuLink(_("Valuation rules"), "valuation:rules")],
            order=30,
        )
    )


def _security_buttons(security: Security, actor: User) -> list[Button]:
    if not actor.has_perm("valuation.view_valuation"):
        return []
    return [Button(_("Fair value"), admin_url(Valuation, "what_if", security=security.pk), "calculate")]
