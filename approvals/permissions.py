"""The permissions of each role in approvals and in the apps below it, which know nothing of roles."""

from approvals.models.roles import OUTSIDE_ROLES, PREPARING_ROLES, WORKFLOW_ROLES, Role, grant


def edit_permissions(app: str, *models: str) -> list[str]:
    return [f"{app}.{verb}_{model}" for model in models for verb in ("add", "change", "delete")]


def register() -> None:
    """Give each role its permissions in core, market and approvals."""
    grant(Role.AUDITOR, "*.view_*")
    grant((*WORKFLOW_ROLES, Role.ACCOUNTANT), "market.view_*", "approvals.view_*", "core.view_load", "core.view_job")
    grant(
        PREPARING_ROLES, *edit_permissions("market", "entity", "relation", "security", "sharecount", "listing", "event")
    )
    grant(
        PREPARING_ROLES,
        *edit_permissions("market", "alias", "othername", "cashflow", "rating", "ratingfloor", "indexedface"),
    )
    grant(PREPARING_ROLES, *edit_permissions("market", "quote", "indicator", "curveday", "fxrate", "vendorprice"))
    grant(PREPARING_ROLES, "market.add_fetched")
    grant((*PREPARING_ROLES, Role.ADMINISTRATOR), "approvals.prepare_amendment", "approvals.view_amendment")
    grant((*PREPARING_ROLES, Role.APPROVER), "approvals.acknowledge_alert")
    grant((*PREPARING_ROLES, Role.ADMINISTRATOR), "core.retry_job")
    layout_keepers = (*PREPARING_ROLES, Role.ADMINISTRATOR)
    grant((*layout_keepers, *OUTSIDE_ROLES), "core.view_savedlayout", *edit_permissions("core", "savedlayout"))
    grant(layout_keepers, "core.share_savedlayout")
    grant((*WORKFLOW_ROLES, Role.ACCOUNTANT, *OUTSIDE_ROLES), "core.view_attachment")
    grant((*PREPARING_ROLES, Role.APPROVER, Role.SECRETARY), "core.add_attachment")
    grant(Role.ADMINISTRATOR, "approvals.view_*papertemplate")
    grant((Role.ADMINISTRATOR, Role.SECRETARY), "approvals.change_papertemplate")
    grant(Role.APPROVER, "approvals.decide_proposal")
    grant(Role.BOARD_MEMBER, "approvals.vote_proposal")
    grant(Role.SECRETARY, "approvals.minute_proposal")
    grant(Role.PUBLISHER, "approvals.disclose_proposal")
    grant(
        Role.ADMINISTRATOR,
        *("core.view_*", "core.add_user", "core.change_user", "core.revoke_token", "core.change_installation"),
        *("approvals.view_*body", "approvals.view_*seat", *edit_permissions("approvals", "body", "seat")),
        *("market.view_*calendarday", *edit_permissions("market", "calendarday")),
    )
