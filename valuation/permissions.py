"""What each role may do in the app."""

from approvals.models.roles import DECIDING_ROLES, OUTSIDE_ROLES, Role, grant
from approvals.permissions import edit_permissions


def register() -> None:
    """Grant the app's permissions to the roles."""
    # Fair value is about securities, whoever holds them.
    readers, valuers = (Role.ANALYST, *DECIDING_ROLES, Role.PUBLISHER), (Role.ANALYST, Role.ACCOUNTANT)
    grant(readers, "valuation.view_*policy*", "valuation.view_*ratinggroup", "valuation.view_*concern")
    grant(readers, "valuation.view_*valuation*", "valuation.view_*expertinput", "valuation.view_*appraisal")
    grant(valuers, "valuation.prepare_policyversion", "valuation.prepare_valuation*")
    grant(valuers, "valuation.prepare_expertinput", "valuation.prepare_appraisal")

    # Portfolios are the fund's business. Board members and secretaries get them from `selectors.deciding_bodies`.
    grant((Role.APPROVER, Role.ACCOUNTANT), "valuation.view_*")
    grant(
        Role.ACCOUNTANT,
        "valuation.prepare_*",
        *edit_permissions("valuation", "portfolio", "manager", "estate", "tradingaccount", "operation"),
        *edit_permissions("valuation", "openingbalance", "formernav", "benchmark"),
        *edit_permissions("valuation", "bankaccount", "bankstatement", "paymentrule"),
    )
    grant(
        Role.ADMINISTRATOR,
        "valuation.view_manager",
        "valuation.view_employee",
        *edit_permissions("valuation", "employee"),
    )

    # Each of these is filtered by `Portfolio.objects.seen_by`. A wildcard would open whatever is added later.
    grant(OUTSIDE_ROLES, *(f"valuation.view_{model}" for model in ("portfolio", "operation", "openingbalance", "nav")))
    grant(OUTSIDE_ROLES, "valuation.view_limit", "valuation.view_limitcheck")
    grant(Role.DEPOSITORY, "valuation.view_every_portfolio", "valuation.view_manager", "valuation.view_estate")

    # Each party sends its own statements, and the accountant may upload anyone's.
    grant((*OUTSIDE_ROLES, Role.ACCOUNTANT), "valuation.view_reconciliation", "valuation.add_reconciliation")
    grant((Role.MANAGER, Role.ACCOUNTANT), "valuation.send_as_manager")
    grant((Role.DEPOSITORY, Role.ACCOUNTANT), "valuation.send_as_depository")
    grant(Role.ACCOUNTANT, "valuation.add_settlement")

    # Whoever deals answers for a breach, and the depository watches.
    grant(OUTSIDE_ROLES, "valuation.view_breach")
    grant((Role.MANAGER, Role.ACCOUNTANT, Role.APPROVER), "valuation.comment_breach")
    grant((Role.MANAGER, Role.ACCOUNTANT), "valuation.try_trade")
