"""Making, revoking and recognising API tokens, and the secrets of calendar feeds."""

import secrets
from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from core.db.locks import advisory_lock
from core.engine.documents import digest  # a secret of 256 random bits needs no slow hash
from core.models import Token, User
from core.security import one_time_codes
from core.validation.errors import NotAllowed, Refused, validate

PREFIX = "ff_"  # lets a scanner find a leaked token
LONGEST_LIFE = timedelta(days=366)


def issue(owner: User, name: str, valid_to: date, *, verified: bool = False) -> str:
    """Return the secret, which nobody can learn again. The actor is the owner, or one could approve as another."""
    _check_owner(owner, verified=verified)
    today = timezone.localdate()
    if not today <= valid_to <= today + LONGEST_LIFE:
        raise Refused(_("A token's last day is between today and a year from now."))
    if owner.tokens.filter(name=name, revoked_at=None, valid_to__gte=today).exists():
        raise Refused(_("You already have an active token of this name. Revoke it, or choose another name."))
    return _save(Token(owner=owner, name=name, valid_to=valid_to, verified=verified))


@transaction.atomic
def issue_feed(owner: User, *, verified: bool = False) -> str:
    """Return the secret of a person's calendar feed, and revoke the one that they had."""
    _check_owner(owner, verified=verified)
    advisory_lock("calendar feed", owner.pk)
    owner.tokens.filter(is_feed=True, revoked_at=None).update(revoked_at=timezone.now(), revoked_by=owner)
    return _save(Token(owner=owner, name="iCalendar", is_feed=True, verified=verified))


def _check_owner(owner: User, *, verified: bool) -> None:
    if not _may_use_api(owner):
        raise NotAllowed(_("Your role does not allow this."))
    if not verified and one_time_codes.required_of(owner):
        raise NotAllowed(_("Sign in with a one-time code to create a token."))


def _save(token: Token) -> str:
    secret = PREFIX + secrets.token_urlsafe(32)
    token.sha256 = digest(secret)
    validate(token)
    token.save()
    return secret


def may_revoke(token: Token, actor: User) -> bool:
    return token.owner_id == actor.pk or actor.has_perm("core.revoke_token")


def revoke(token: Token, actor: User) -> None:
    if not may_revoke(token, actor):
        raise NotAllowed(_("Your role does not allow this."))
    if not Token.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now(), revoked_by=actor):
        raise Refused(_("This token is already revoked."))


def use(secret: str, *, is_feed: bool = False) -> Token | None:
    """Return the active token that has this secret, and note its use."""
    token = Token.objects.select_related("owner").filter(sha256=digest(secret), is_feed=is_feed).first()
    if token is None or token.state != Token.State.ACTIVE or not _may_use_api(token.owner):
        return None
    if not token.verified and one_time_codes.required_of(token.owner):
        raise NotAllowed(_("Your role needs one-time codes, and this token was made without one. Create a new token."))
    Token.objects.filter(pk=token.pk).update(last_used_at=timezone.now())
    return token


def _may_use_api(user: User) -> bool:
    return user.is_active and user.is_staff
