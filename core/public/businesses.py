"""Keeps the public site to the business that is done here. What was once disclosed keeps its address."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest
from django.utils.deprecation import MiddlewareMixin

from core.models.installation import Installation, business_of


def require_kept(app: str) -> None:
    """Answer "not found" for an app whose business is not done here, and has left no records."""
    if (business := business_of(app)) and not Installation.objects.current().keeps(business):
        raise Http404


class Middleware(MiddlewareMixin):
    """Guards the public pages, whose routes have their app's label as their namespace."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any) -> None:
        require_kept(request.resolver_match.namespace if request.resolver_match else "")
