"""The pages of the workflow, of users and roles, and of methodology versions."""

from approvals.admin import (  # noqa: F401
    access_requests,
    alerts,
    amendments,
    attachments,
    bodies,
    disclosures,
    editions,
    papers,
    proposals,
    users,
)
