import re

from django.contrib.staticfiles import finders
from django.core.management import call_command


def test_the_schema_is_valid_and_has_no_warnings(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")

    assert "/api/v1/proposals/{id}/record-minutes/" in (tmp_path / "schema.yaml").read_text()


def test_the_docs_page_needs_no_other_host_and_no_inline_script(client):
    page = client.get("/api/v1/docs/").text
    *files, starter = re.findall(r'(?:src|href)="([^"]+)"', page)

    assert files
    assert all(finders.find(file.removeprefix("/static/")) for file in files)
    assert "/api/v1/schema/" in client.get(starter).text
    assert "<script>" not in page
