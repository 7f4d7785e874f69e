"""The roles, which are Django groups.

Each app grants them permissions in `permissions.register`, and `migrate` applies that.
"""

from collections import defaultdict

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Role(models.TextChoices):
    ANALYST = "analyst", _("Analyst")
    APPROVER = "approver", _("Approver")
    BOARD_MEMBER = "board_member", _("Board member")
    SECRETARY = "secretary", _("Secretary")
    PUBLISHER = "publisher", _("Publisher")
    ACCOUNTANT = "accountant", _("Fund accountant")
    MANAGER = "manager", pgettext_lazy("role", "Management company")
    DEPOSITORY = "depository", pgettext_lazy("role", "Specialised depository")
    AUDITOR = "auditor", _("Auditor")
    ADMINISTRATOR = "administrator", _("Administrator")


WORKFLOW_ROLES = (Role.ANALYST, Role.APPROVER, Role.BOARD_MEMBER, Role.SECRETARY, Role.PUBLISHER)
DECIDING_ROLES = (Role.APPROVER, Role.BOARD_MEMBER, Role.SECRETARY)
PREPARING_ROLES = (Role.ANALYST, Role.ACCOUNTANT)
# People of other organisations. They are given only what is filtered by portfolio.
OUTSIDE_ROLES = (Role.MANAGER, Role.DEPOSITORY)

GRANTED_PATTERNS: defaultdict[Role, list[str]] = defaultdict(list)


def grant(roles: Role | tuple[Role, ...], *patterns: str) -> None:
    """Give roles the permissions that match, such as "market.view_*"."""
    for role in roles if isinstance(roles, tuple) else (roles,):
        GRANTED_PATTERNS[role].extend(patterns)
