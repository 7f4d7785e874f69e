"""No page offers its reader a link that refuses them."""

import logging
import re
from html import unescape
from urllib.parse import urlsplit

import pytest
from django.urls import resolve

from approvals.models.roles import Role
from core.admin import admin_url
from core.models import Job
from tests import world
from tests.cast import employee, entrust, person
from tests.pages import admin_pages
from tests.valuation import fund
from valuation.models import Portfolio, Valuation
from valuation.services.nav.navs import strike_day

LINK = re.compile(r'<a\s[^>]*?href="(/admin/[^"]*)"')


def refusing_links(client, addresses):
    """Open each page, and one link of each route on them. Return the refusing links, each with a page that has it."""
    pages = {address: client.get(address) for address in addresses}
    statuses = {resolve(address).view_name: page.status_code for address, page in pages.items()}
    found = {}
    for address, page in pages.items():
        is_page = page.status_code == 200 and "html" in page["Content-Type"]
        for link in map(unescape, LINK.findall(page.text if is_page else "")):
            route = resolve(urlsplit(link).path).view_name
            if statuses.get(route) != 200 and link not in found:
                statuses[route] = 403 if client.get(link).status_code == 403 else 200
                found |= {link: address} if statuses[route] == 403 else {}
    return found


@pytest.mark.sweep
def test_a_related_record_is_a_link_only_for_those_who_may_open_it(client, approver, auditor):
    job = Job.objects.create(name="market.fetch", key="one", actor=approver)
    for user in (approver, auditor):
        client.force_login(user)
        assert refusing_links(client, [admin_url(job)]) == {}


@pytest.mark.sweep
def test_a_manager_reads_a_fair_value_with_no_link_to_their_list(client, accountant):
    fund.load_fund()
    fund.invest("SOUTH")
    [nav] = strike_day(fund.DAY, accountant, Portfolio.objects.filter(code="SOUTH"))
    client.force_login(employee("south", nav.portfolio.manager.name))
    address = admin_url(Valuation.objects.get(pk=min(nav.valuations.values())))
    assert client.get(address).status_code == 200
    assert refusing_links(client, [address, admin_url(nav)]) == {}


@pytest.mark.sweep
@pytest.mark.parametrize("role", Role)
def test_no_link_leads_to_a_refusal(client, role, analyst, approver, publisher, settings, caplog):
    world.populate(1, analyst, approver, publisher)
    reader = employee("reader", "Manager 1") if role == Role.MANAGER else person("reader", role)
    if role == Role.MANAGER:
        entrust(Portfolio.objects.get(), reader)
    settings.UNFOLD = settings.UNFOLD | {"SIDEBAR": {}}  # the same on each page, and made of permissions
    caplog.set_level(logging.ERROR, "django")
    client.force_login(reader)

    assert refusing_links(client, admin_pages().values()) == {}
