"""Puts sign-ins in the trail."""

from typing import Any

import axes.signals  # noqa: F401 - its receiver must count a failure before ours reads the count
from django.contrib.auth.signals import user_logged_in, user_login_failed
from django.dispatch import receiver
from django.http import HttpRequest

from audit.models import SignIn
from core.models import User
from core.security.client_address import address


@receiver(user_logged_in)
def record_success(request: HttpRequest, user: User, **details: Any) -> None:
    SignIn.objects.create(user=user, succeeded=True, address=address(request))


@receiver(user_login_failed)
def record_failure(request: HttpRequest, credentials: dict[str, str], **details: Any) -> None:
    """Only tries that count towards a lock-out, which bounds them. An unknown name may be a misplaced password."""
    counted = getattr(request, "axes_failures_since_start", None)
    if counted and (user := User.objects.filter(username=credentials.get("username")).first()):
        SignIn.objects.create(user=user, succeeded=False, address=address(request))
