"""Account recovery after a lock-out or a lost phone. With no actor it is the operator, at the server's command line."""

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from approvals.services.users import may_manage
from core.models import User
from core.presentation import change_reasons
from core.security import lockout, one_time_codes
from core.validation.errors import NotAllowed, Refused


@transaction.atomic
def unlock(actor: User | None, user: User, reason: str) -> None:
    _require_another_manager(actor, user)
    lockout.clear(user)
    if device := one_time_codes.device_of(user):
        device.throttle_reset()
    one_time_codes.add_history_note(actor, user, change_reasons.UNLOCKED % {"reason": reason})


@transaction.atomic
def reset_codes(actor: User | None, user: User, reason: str) -> None:
    """Forget the app and the recovery codes, and end the sessions and tokens that they vouched for."""
    _require_another_manager(actor, user)
    device = one_time_codes.device_of(user)
    if device is None:
        raise Refused(_("This account has no one-time codes to reset."))
    user.tokens.filter(verified=True, revoked_at=None).update(revoked_at=timezone.now(), revoked_by=actor)
    user.recovery_codes.all().delete()
    device.delete()
    one_time_codes.add_history_note(actor, user, change_reasons.CODES_RESET % {"reason": reason})


def _require_another_manager(actor: User | None, user: User) -> None:
    if actor and (actor == user or not may_manage(actor, user)):
        raise NotAllowed(_("You may not change this account."))
