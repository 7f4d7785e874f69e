"""A fund's steps to its first NAV."""

from functools import partial

from django.db.models import Exists
from django.utils.translation import gettext_lazy as _

from approvals.models.enums import EDITABLE, Status
from approvals.models.roles import Role
from approvals.presentation.setup import adding_people
from approvals.selectors.checklist import SetupStep, register_steps, somebody_is
from core.models import Business
from market.models import CurveDay, Indicator, Quote, Security
from valuation.models import (
    Nav,
    Portfolio,
)
from valuation.selectors.work import own_rules, portfolios_with_books

_of_accountant = partial(SetupStep, role=Role.ACCOUNTANT, permission="valuation.prepare_nav", business=Business.FUND)


def register() -> None:
    """Register the app's steps."""
    register_steps(
        adding_people(
            210,
            _("Add a fund accountant"),
            _("They keep the books, strike NAV and submit it."),
            lambda: somebody_is(Role.ACCOUNTANT),
            business=Business.FUND,
        ),
        _of_accountant(
            220,
            _("Adopt the fund's valuation rules"),
            _("The rules that ship cannot value bonds after June 2023. Adopt others, and have them approved."),
            lambda: Exists(own_rules()),
            "admin:valuation_policy_adopt",
        ),
        _of_accountant(
            230,
            _("Load the securities and their issuers"),
            _("Fetch them from the exchange, or fill in the templates. A bond needs its schedule and ratings too."),
            lambda: Exists(Security.objects.all()),
            "admin:core_load_tables",
        ),
        _of_accountant(
            240,
            _("Load the quotes"),
            _("Fetch them from the exchange, or upload its files. Go back at least 30 trading days."),
            lambda: Exists(Quote.objects.all()),
            "admin:market_fetched_start",
        ),
        _of_accountant(
            250,
            _("Load the yield curve and bond indices"),
            _("They value the bonds that have no active market."),
            lambda: Exists(CurveDay.objects.all()) & Exists(Indicator.objects.all()),
            "admin:market_fetched_start",
            is_optional=True,
        ),
        _of_accountant(
            260,
            _("Add the portfolios"),
            _("One for each management company's mandate, and one for what the fund invests itself."),
            lambda: Exists(Portfolio.objects.all()),
            "admin:valuation_portfolio_add",
        ),
        _of_accountant(
            270,
            _("Enter opening balances or operations"),
            _("A working fund enters its balances on one day. A new portfolio begins with its first operation."),
            lambda: Exists(portfolios_with_books()),
            "admin:valuation_openingbalance_guide",
        ),
        _of_accountant(
            280,
            _("Strike the first NAV"),
            _("If it comes out incomplete, its page says what is missing."),
            lambda: Exists(Nav.objects.current().exclude(value=None)),
            "admin:valuation_nav_overview",
        ),
        _of_accountant(
            290,
            _("Submit the NAV for approval"),
            _("Check its lines, and submit it from its page or from the overview."),
            lambda: Exists(Nav.objects.exclude(proposal__status__in=[*EDITABLE, Status.REJECTED])),
            "admin:valuation_nav_overview",
        ),
        SetupStep(
            300,
            _("Approve the first NAV"),
            _("It waits on the home page of whoever the valuation rules name."),
            lambda: Exists(Nav.objects.standing()),
            "admin:approvals_proposal_changelist",
            Role.APPROVER,
            "approvals.decide_proposal",
            Business.FUND,
            is_goal=True,
        ),
    )
