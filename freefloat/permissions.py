"""What each role may do in free float."""

from approvals.models.roles import WORKFLOW_ROLES, Role, grant
from approvals.permissions import edit_permissions


def register() -> None:
    """Grant the roles their permissions on free float."""
    grant(WORKFLOW_ROLES, "freefloat.view_*")
    grant(
        (Role.ANALYST, Role.FREE_FLOAT_ANALYST),
        *edit_permissions("freefloat", "register", "holding", "listingthreshold"),
        *("freefloat.add_issuerrequest", "freefloat.change_issuerrequest"),
        "freefloat.delete_relationlist",
        *("freefloat.prepare_assessment", "freefloat.prepare_methodologyversion"),
    )
