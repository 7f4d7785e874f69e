"""The roles, which are Django groups.

Each app grants them permissions in `permissions.register`, and `migrate` applies that.
"""

from collections import defaultdict

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.models import Business, Installation


class Role(models.TextChoices):
    ANALYST = "analyst", _("Analyst")
    FREE_FLOAT_ANALYST = "free_float_analyst", _("Free-float analyst")
    INDEX_ANALYST = "index_analyst", _("Index analyst")
    APPROVER = "approver", _("Approver")
    BOARD_MEMBER = "board_member", _("Board member")
    SECRETARY = "secretary", _("Secretary")
    PUBLISHER = "publisher", _("Publisher")
    ACCOUNTANT = "accountant", _("Fund accountant")
    MANAGER = "manager", pgettext_lazy("role", "Management company")
    DEPOSITORY = "depository", pgettext_lazy("role", "Specialised depository")
    AUDITOR = "auditor", _("Auditor")
    ADMINISTRATOR = "administrator", _("Administrator")


# The plain analyst does the work of both, and prepares fair values too.
EXCHANGE_ANALYSTS = (Role.FREE_FLOAT_ANALYST, Role.INDEX_ANALYST)
WORKFLOW_ROLES = (Role.ANALYST, *EXCHANGE_ANALYSTS, Role.APPROVER, Role.BOARD_MEMBER, Role.SECRETARY, Role.PUBLISHER)
DECIDING_ROLES = (Role.APPROVER, Role.BOARD_MEMBER, Role.SECRETARY)
PREPARING_ROLES = (Role.ANALYST, *EXCHANGE_ANALYSTS, Role.ACCOUNTANT)
# People of other organisations. They are given only what is filtered by portfolio.
OUTSIDE_ROLES = (Role.MANAGER, Role.DEPOSITORY)

# The roles that only one business needs.
BUSINESS_OF_ROLE = {
    **dict.fromkeys(EXCHANGE_ANALYSTS, Business.EXCHANGE),
    **dict.fromkeys((Role.ACCOUNTANT, *OUTSIDE_ROLES), Business.FUND),
}

GRANTED_PATTERNS: defaultdict[Role, list[str]] = defaultdict(list)


def roles_offered(installation: Installation) -> list[Role]:
    return [role for role in Role if installation.does(BUSINESS_OF_ROLE.get(role))]


def grant(roles: Role | tuple[Role, ...], *patterns: str) -> None:
    """Give roles the permissions that match, such as "market.view_*"."""
    for role in roles if isinstance(roles, tuple) else (roles,):
        GRANTED_PATTERNS[role].extend(patterns)
