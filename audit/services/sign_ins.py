"""Puts sign-ins in the trail."""

from typing import Any

import axes.signals  # noqa: F401 - its receiver must count a failure before ours reads the count
from django.contrib.auth.signals import user_logged_in, user_login_failed
from django.http import HttpRequest

from audit.models import SignIn
from core.models import User
from core.security.client_address import address


def record_success(request: HttpRequest, user: User, **details: Any) -> None:
    SignIn.objects.create(user=user, succeeded=True, address=address(request))


def record_failure(request: HttpRequest, credentials: dict[str, str], **details: Any) -> None:
    """Record a refused sign-in.

    Only tries that count towards a lock-out, which bounds them. An unknown name may be a misplaced password.
    """
    counted = getattr(request, "axes_failures_since_start", None)
    if counted and (user := User.objects.filter(username=credentials.get("username")).first()):
        SignIn.objects.create(user=user, succeeded=False, address=address(request))


def register() -> None:
    """Have sign-ins recorded, both successful and refused."""
    user_logged_in.connect(record_success)
    user_login_failed.connect(record_failure)
