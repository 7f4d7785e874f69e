"""Keeps the public site to the business that is done here. What was once disclosed keeps its address."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest
from django.utils.deprecation import MiddlewareMixin

from core.models.installation import Installation, business_of
from core.public import as_of


def is_kept(app: str) -> bool:
    """Say whether an app's business is done here or has left records: now, or at the moment an auditor asks about."""
    if not (business := business_of(app)):
        return True
    if moment := as_of.moment_of():
        then = Installation.history.filter(history_date__lte=moment).first()
        return then is None or bool(then.instance.keeps(business))
    return Installation.objects.current().keeps(business)


def require_kept(app: str) -> None:
    if not is_kept(app):
        raise Http404


class Middleware(MiddlewareMixin):
    """Guards the public pages, whose routes have their app's label as their namespace."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], args: Any, kwargs: Any) -> None:
        require_kept(request.resolver_match.namespace if request.resolver_match else "")
