"""A report too long to wait for, with data health as the example."""

from datetime import timedelta

import pytest
from django.utils import timezone

from core.jobs import runner
from core.models import Job, PreparedReport
from core.web.links import admin_url
from market.admin import health
from market.models import Quote, Security
from tests.cast import person

HEALTH = "/admin/market/quote/health/"
FINDING = "Not given: "


@pytest.fixture(autouse=True)
def long_report(client, analyst, monkeypatch):
    monkeypatch.setattr(health, "MOST_AT_ONCE", 1)
    for code in ("ALFA", "BETA"):
        Security.objects.create(code=code, name=f"<b>{code}</b>")
    client.force_login(analyst)


def prepared(client):
    following = client.post(HEALTH).url
    runner.run(Job.objects.latest("pk").pk)
    return client.get(following).url


def test_a_short_report_is_shown_at_once_and_starts_no_job(client):
    Security.objects.get(code="BETA").delete()

    assert FINDING in client.get(admin_url(Quote, "health")).text
    assert FINDING in client.post(HEALTH, follow=True).text
    assert not Job.objects.exists()


def test_a_long_one_is_prepared_on_request_and_says_when(client):
    offer = client.get(HEALTH).text
    assert "Prepare the report" in offer
    assert FINDING not in offer
    assert not Job.objects.exists()

    page = client.get(prepared(client)).text

    assert page.count(FINDING) == 2
    assert page.count("<html") == 1
    assert "What has changed since then is not in it." in page


def test_the_usual_address_only_links_to_a_prepared_report(client):
    address = prepared(client)

    page = client.get(HEALTH)

    assert FINDING not in page.text
    assert page.context["last_prepared_url"] == address
    assert not client.get(HEALTH, {"first": "2020-01-01", "last": "2020-02-01"}).context["last_prepared"]


def test_it_is_shown_to_nobody_else_and_for_no_other_question(client):
    address = prepared(client)

    assert client.get(f"{address}&first=2020-01-01&last=2020-02-01").status_code == 404
    client.force_login(person("other", is_superuser=True))
    assert client.get(address).status_code == 404


def test_a_reader_who_has_lost_the_right_gets_nothing(client, analyst):
    address = prepared(client)
    client.post(HEALTH)
    analyst.groups.clear()

    runner.run(Job.objects.latest("pk").pk)

    assert Job.objects.latest("pk").status == Job.Status.FAILED
    assert client.get(address).status_code == 403


def test_an_old_report_is_forgotten(client):
    address = prepared(client)
    PreparedReport.objects.update(asked_at=timezone.now() - timedelta(days=8))

    assert client.get(address).status_code == 404
    prepared(client)
    assert PreparedReport.objects.count() == 1
