"""Accounts and their roles."""

from collections.abc import Collection

from django.contrib.auth.models import Group
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from approvals.models.roles import Role
from core.models import User
from core.presentation import change_reasons
from core.security.permissions import require
from core.validation.errors import NotAllowed, Refused, validate


def may_manage(actor: User, user: User) -> bool:
    return actor.has_perm("core.change_user") and (actor.is_superuser or not user.is_superuser)


def roles_of(user: User) -> list[Role]:
    names = {group.name for group in user.groups.all()}
    return [role for role in Role if role in names]


@transaction.atomic
def save(actor: User, user: User, roles: Collection[str], reason: str) -> None:
    _require_manager(actor, user)
    stored = User.objects.select_for_update().filter(pk=user.pk).first()
    if stored is None:
        require(actor, "core.add_user")
        user.is_staff = True
    else:
        _require_manager(actor, stored)
        if stored == actor and not user.is_active:
            raise Refused(_("You cannot switch off your own account."))
        if stored == actor and not actor.is_superuser and set(roles) != set(roles_of(stored)):
            raise Refused(_("Another administrator must change your roles."))
    user.attribute(actor, reason)
    if stored is None or any(getattr(stored, each.name) != getattr(user, each.name) for each in User._meta.fields):
        user.save()
    user.groups.set(Group.objects.filter(name__in=roles))


@transaction.atomic
def add_first_administrator(username: str, email: str, password: str) -> User:
    """Create the first administrator's account. It is no superuser: it manages people, and approves nothing."""
    role = Group.objects.select_for_update().get(name=Role.ADMINISTRATOR)
    if User.objects.filter(groups=role, is_active=True).exists():
        raise Refused(_("There is an administrator already, who adds people in the back office."))
    user = User(username=username, email=email, is_staff=True)
    user.set_password(password)
    validate(user)
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refused("\n".join(error.messages)) from error
    user.save_by(None, str(change_reasons.FIRST_ADMINISTRATOR))
    user.groups.add(role)
    return user


def set_password(actor: User, user: User, password: str, reason: str) -> None:
    _require_manager(actor, user)
    if user == actor:
        raise Refused(_("Change your own password from the account menu, which asks for the old one."))
    user.set_password(password)
    user.save_by(actor, change_reasons.PASSWORD_SET % {"reason": reason}, update_fields=["password"])


def _require_manager(actor: User, user: User) -> None:
    if not may_manage(actor, user):
        raise NotAllowed(_("You may not change this account."))
