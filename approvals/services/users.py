"""Accounts and their roles."""

from collections.abc import Collection

from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import Group
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from approvals.models.access_requests import AccessKind, AccessRequest
from approvals.models.roles import Role, roles_offered
from approvals.selectors.accounts import GUARDED_ROLES, acts_alone, may_manage
from approvals.services import access_requests
from core.models import Installation, User
from core.presentation import change_reasons
from core.security.permissions import require
from core.validation.errors import NotAllowed, Refused, validate


def roles_of(user: User) -> list[Role]:
    names = {group.name for group in user.groups.all()}
    return [role for role in Role if role in names]


@transaction.atomic
def save(actor: User, user: User, roles: Collection[str], reason: str) -> AccessRequest | None:
    """Save an account and its roles. Return the request for whatever must wait for a second administrator."""
    _require_manager(actor, user)
    _require_offered(set(roles) - set(roles_of(user) if user.pk else ()))
    request = AccessRequest(user=user, kind=AccessKind.ACCOUNT, asked_by=actor, reason=reason)
    user.attribute(actor, reason)
    if user.pk is None:
        _add(actor, user, roles, request)
    else:
        _change(actor, user, roles, request)
    user.groups.set(Group.objects.filter(name__in=set(roles) - set(request.roles)))
    if not (request.roles or request.switches_on or request.changes_email):
        return None
    waiting = access_requests.submit(request)
    user.refresh_from_db()
    return waiting


def _add(actor: User, user: User, roles: Collection[str], request: AccessRequest) -> None:
    """Add an account. One that needs a second administrator stays off, and has no role, until then."""
    require(actor, "core.add_user")
    if not acts_alone(actor) or any(role in GUARDED_ROLES for role in roles):
        request.roles = [role.value for role in Role if role in roles]
        request.switches_on, user.is_active = user.is_active, False
    user.is_staff = True
    user.save()


def _change(actor: User, user: User, roles: Collection[str], request: AccessRequest) -> None:
    """Save the details and whatever takes access away. Whatever gives access moves into the request."""
    stored = access_requests.locked(user)
    _require_manager(actor, stored)
    held = roles_of(stored)
    if stored == actor and not user.is_active:
        raise Refused(_("You cannot switch off your own account."))
    if stored == actor and not actor.is_superuser and set(roles) != set(held):
        raise Refused(_("Another administrator must change your roles."))
    request.roles = [role.value for role in Role if role in roles and role not in held]
    if user.email != stored.email:
        request.changes_email, request.email, user.email = True, user.email, stored.email
    if user.is_active and not stored.is_active:
        request.switches_on, user.is_active = True, False
    user.password = stored.password  # only `set_password` changes it
    if any(getattr(stored, each.name) != getattr(user, each.name) for each in User._meta.fields):
        user.save()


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


def set_password(actor: User, user: User, password: str, reason: str) -> AccessRequest | None:
    """Set another person's password. Return the request, if that must wait for a second administrator."""
    _require_manager(actor, user)
    if user == actor:
        raise Refused(_("Change your own password from the account menu, which asks for the old one."))
    request = AccessRequest(user=user, kind=AccessKind.PASSWORD, asked_by=actor, reason=reason)
    request.password = make_password(password)
    waiting = access_requests.submit(request)
    user.refresh_from_db(fields=["password"])
    return waiting


def _require_offered(roles: Collection[str]) -> None:
    offered = roles_offered(Installation.objects.current())
    if unused := [str(role.label) for role in Role if role in roles and role not in offered]:
        raise Refused(_("These roles are not used in this installation: %(roles)s.") % {"roles": ", ".join(unused)})


def _require_manager(actor: User, user: User) -> None:
    if not may_manage(actor, user):
        raise NotAllowed(_("You may not change this account."))
