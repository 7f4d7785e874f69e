"""What every door must say of a draft that cannot be submitted."""

from approvals.admin.proposals import selection_url
from core.admin import admin_url
from tests.admin import queries_of
from tests.api import Api


def assert_offered_nowhere(client, author, open_draft, why):
    client.force_login(author)
    draft, api = open_draft(), Api(author)
    for url in ("/admin/", selection_url([draft.pk]), admin_url(draft)):
        page = client.get(url, follow=True).text
        assert why in page
        assert "Submit for approval" not in page
    assert why in api.get(f"proposals/{draft.pk}")["obstacle"]
    assert why in api.get("me/inbox")["waiting"][0]["obstacle"]
    queries = queries_of(client, "/admin/")
    open_draft()
    assert queries_of(client, "/admin/") == queries
