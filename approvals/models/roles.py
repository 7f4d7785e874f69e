"""Roles are Django groups. Each app says in its `grants` what they may do, and `migrate` applies it."""

from collections import defaultdict
from fnmatch import fnmatchcase

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission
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

_patterns: defaultdict[Role, list[str]] = defaultdict(list)


def grant(roles: Role | tuple[Role, ...], *patterns: str) -> None:
    """Give roles the permissions that match, such as "market.view_*"."""
    for role in roles if isinstance(roles, tuple) else (roles,):
        _patterns[role].extend(patterns)


def install_roles() -> None:
    for app in apps.get_app_configs():
        create_permissions(app, verbosity=0)
    rows = Permission.objects.values_list("pk", "content_type__app_label", "codename")
    permissions = {pk: f"{app_label}.{codename}" for pk, app_label, codename in rows}
    for role in Role:
        group, _created = Group.objects.get_or_create(name=role.value)
        group.permissions.set(
            pk for pk, name in permissions.items() if any(fnmatchcase(name, pattern) for pattern in _patterns[role])
        )
