"""Gives the roles their permissions."""

from fnmatch import fnmatchcase

from django.apps import apps
from django.contrib.auth.management import create_permissions
from django.contrib.auth.models import Group, Permission

from approvals.models.roles import GRANTED_PATTERNS, Role


def install_roles() -> None:
    """Create the group of each role, and give it exactly the permissions that the apps grant."""
    for app in apps.get_app_configs():
        create_permissions(app, verbosity=0)
    rows = Permission.objects.values_list("pk", "content_type__app_label", "codename")
    permissions = {pk: f"{app_label}.{codename}" for pk, app_label, codename in rows}
    for role in Role:
        group, _created = Group.objects.get_or_create(name=role.value)
        group.permissions.set(
            pk
            for pk, name in permissions.items()
            if any(fnmatchcase(name, pattern) for pattern in GRANTED_PATTERNS[role])
        )
