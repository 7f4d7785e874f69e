"""What each role may do with indices."""

from approvals.models.roles import WORKFLOW_ROLES, Role, grant


def register() -> None:
    """Give the roles their permissions on indices."""
    grant(WORKFLOW_ROLES, "indices.view_*")
    grant((Role.ANALYST, Role.INDEX_ANALYST), "indices.prepare_*")
    grant(Role.APPROVER, "indices.release_hold")
