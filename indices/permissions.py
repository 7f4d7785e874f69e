from approvals.models.roles import WORKFLOW_ROLES, Role, grant

grant(WORKFLOW_ROLES, "indices.view_*")
grant(Role.ANALYST, "indices.prepare_*")
grant(Role.APPROVER, "indices.release_hold")
