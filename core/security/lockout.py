"""Lock-out after failed sign-ins. django-axes does the counting."""

from typing import Any

from axes.backends import AxesStandaloneBackend
from axes.models import AccessAttempt
from axes.signals import user_locked_out
from django.conf import settings
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone, translation

from core.models import User
from core.presentation import change_reasons
from core.presentation.formatting import NOTHING
from core.security import one_time_codes


class Backend(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        if request is not None:  # code that checks a password by itself has no client to lock out
            super().authenticate(request, **credentials)


def record(request: Any, username: str, ip_address: str | None, **details: Any) -> None:
    """Record a lock-out in the account's history, since axes forgets it.

    Tries during a lock-out are not counted, and add nothing.
    """
    if request.axes_failures_since_start and (user := User.objects.filter(username=username).first()):
        with translation.override(settings.LANGUAGE_CODE):  # not in the language that a stranger chose
            one_time_codes.add_history_note(None, user, change_reasons.LOCKED % {"address": ip_address or NOTHING})


def response(request: HttpRequest, *details: Any) -> HttpResponse:
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    page = render(request, "core/locked_out.html", {"minutes": seconds // 60}, status=429)
    page["Retry-After"] = seconds
    return page


def is_locked(user: User) -> bool:
    """Say whether the account is locked at any address."""
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    recent = AccessAttempt.objects.filter(username=user.username, attempt_time__gte=since)
    by_address = recent.values("ip_address").annotate(failures=Sum("failures_since_start"))
    return bool(by_address.filter(failures__gte=settings.AXES_FAILURE_LIMIT).exists())


def clear(user: User) -> None:
    AccessAttempt.objects.filter(username=user.username).delete()


def register() -> None:
    """Have each lock-out recorded."""
    user_locked_out.connect(record)
