import re

import pytest

from approvals.models import Body
from core.admin import admin_url
from tests.freefloat import ledger


@pytest.mark.sweep
@pytest.mark.parametrize("role", ["analyst", "auditor", "administrator"])
def test_the_links_of_methodology_and_body_pages_open_for_whoever_sees_them(client, request, members, role):
    methodology, board = ledger.methodology("spb"), Body.objects.get(code="board_of_directors")
    pages = [admin_url(methodology), admin_url(methodology.versions.get()), admin_url(board)]
    if role == "administrator":
        pages = [admin_url(board, "delete")]
    client.force_login(request.getfixturevalue(role))

    links = {link for page in pages for link in re.findall(r'href="(/admin/[\w/]+/\d+/\w+/)"', client.get(page).text)}

    assert links
    assert {link for link in links if client.get(link, follow=True).status_code != 200} == set()
