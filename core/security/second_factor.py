"""Keeps the back office shut, for those who need a one-time code, until the session has given one."""

from collections.abc import Callable
from typing import Any

from django.contrib import auth
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django_otp import DEVICE_ID_SESSION_KEY
from django_otp.plugins.otp_totp.models import TOTPDevice

from core.security import one_time_codes

_OPEN = ("admin:login", "admin:logout", "code")


def admit(request: HttpRequest, device: TOTPDevice) -> None:
    request.session.cycle_key()
    request.session[DEVICE_ID_SESSION_KEY] = device.persistent_id


def verified_device(request: Any) -> TOTPDevice | None:
    given = request.session.get(DEVICE_ID_SESSION_KEY)
    device = one_time_codes.device_of(request.user) if given else None
    return device if device and device.persistent_id == given else None


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def guard(request: Any) -> HttpResponse:
        if not request.path_info.startswith("/admin/") or not request.user.is_authenticated or verified_device(request):
            return get_response(request)
        if DEVICE_ID_SESSION_KEY in request.session:
            auth.logout(request)  # the codes were reset, and whoever holds this session must not set up the new ones
        elif one_time_codes.required_of(request.user) and request.path not in map(reverse, _OPEN):
            return redirect_to_login(request.get_full_path(), "code")
        return get_response(request)

    return guard
