"""Every route of the site, as a stranger and as each role. tests/route_permissions.py says who may open which."""

import logging

import pytest
from django.contrib.auth.models import AnonymousUser
from django.http import HttpResponse
from django.template.response import SimpleTemplateResponse
from rest_framework.test import APIClient

from approvals.models.roles import Role
from config.api_urls import routers
from tests import crawling, route_permissions, world
from tests.cast import person


def routes():
    """All but those of the staff API's router, which are walked with their methods and bodies elsewhere."""
    walked = {pattern.callback for pattern in routers.staff.urls}
    return [route for route in crawling.routes() if route.view not in walked]


def is_sent_away(response):
    return response.status_code in (401, 405) or response.get("Location", "").startswith("/admin/login/")


def is_refused(response):
    """The admin sends home whoever asks for a record that they cannot see."""
    return response.status_code in (403, 404, 405) or response.get("Location") == "/admin/"


def test_it_is_said_who_may_open_each_route():
    assert [
        each.name
        for each in routes()
        if not route_permissions.is_public(each.name) and route_permissions.admitted(each.name) is None
    ] == []


@pytest.fixture
def visit(analyst, approver, publisher, monkeypatch, caplog):
    """Looking up the same session and permissions, and drawing templates, would take most of the time."""
    world.populate(1, analyst, approver, publisher)
    caplog.set_level(logging.ERROR, "django")
    client = APIClient()
    monkeypatch.setattr(SimpleTemplateResponse, "rendered_content", "")
    monkeypatch.setattr(
        "django.core.handlers.exception.get_exception_response",
        lambda request, resolver, status, error: HttpResponse(status=status),
    )
    monkeypatch.setattr(
        "django.contrib.auth.middleware.get_user", lambda request: request._force_auth_user or AnonymousUser()
    )

    def visit(user, address, method="get"):
        client.handler._force_user = user
        return getattr(client, method)(address)

    return visit


def strangers_faults(visit, route, address):
    if route_permissions.is_public(route.name) or route.name == "admin:logout":
        assert visit(None, address).status_code < 500, address
        return []
    return [f"answers a stranger's {way}" for way in ("get", "post") if not is_sent_away(visit(None, address, way))]


def roles_faults(visit, route, address, people):
    """Every role that should be shut out is tried, and the others until one gets in."""
    admitted = route_permissions.admitted(route.name)
    if admitted is None or route.name.startswith("/"):
        return []
    faults = [
        f"admits {role}" for role in people if role not in admitted and not is_refused(visit(people[role], address))
    ]
    opens = any(visit(people[role], address).status_code == 200 for role in people if role in admitted)
    return faults if opens or not route.name.endswith("_changelist") else [*faults, "opens to nobody"]


@pytest.mark.sweep
def test_each_route_lets_in_only_its_people_and_no_get_writes(visit):
    people = {role: person(f"the-{role}", role) for role in Role} | {route_permissions.NO_ROLE: person("new")}
    faults = []

    for route in routes():
        address = route.address()
        with crawling.tables_written() as written:
            found = strangers_faults(visit, route, address) + roles_faults(visit, route, address, people)
        faults += [f"{route.name} {fault}" for fault in (*found, *(f"writes to {table}" for table in written))]

    assert "\n".join(faults) == ""
