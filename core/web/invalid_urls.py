"""Refuses addresses that no page of the admin could answer."""

from collections.abc import Callable

from django.core.exceptions import BadRequest
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

Handler = Callable[[HttpRequest], HttpResponse]


def middleware(get_response: Handler) -> Handler:
    """Refuse an admin address that holds a NUL.

    PostgreSQL refuses to look for a NUL. The API and the public site read their queries through forms, but the admin
    hands keys, searches and filters straight to the database.
    """

    def refuse_nul(request: HttpRequest) -> HttpResponse:
        if request.path.startswith(reverse("admin:index")):
            if "\0" in request.path:
                raise Http404
            if any("\0" in text for name, values in request.GET.lists() for text in (name, *values)):
                raise BadRequest("NUL in the query")
        return get_response(request)

    return refuse_nul
