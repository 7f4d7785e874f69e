"""These commit for real: inside a test's transaction, nothing is kept."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone

from approvals import services as workflow
from core.public.as_of import seen_at
from indices.models import Index, Value
from market.models import Listing, Security
from tests.freefloat import ledger

COEFFICIENTS = "/api/v1/public/free-float/coefficients/"


def elsewhere(work):
    """On another connection, as another process would."""

    def run():
        try:
            return work()
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as pool:
        return pool.submit(run).result()


@pytest.mark.django_db(transaction=True)
def test_a_kept_answer_is_never_stale(exchange, api, client, monkeypatch):
    def shown():
        [value] = api("coefficients")
        assert api("coefficients") == [value]
        return value["value"], value["security"]["name"], value["security"]["level"]

    def index_values():
        answer = client.get("/api/v1/public/indices/values/")
        return [(each["version"], each["value"]) for each in answer.json()["results"]]

    security = ledger.share("ALFA")
    first = exchange.approves(security, held=600)
    assert api("coefficients") == []
    exchange.discloses(first)
    assert shown() == ("0.4", "ALFA shares", "1")

    correction = exchange.corrects(first, held=590)
    with transaction.atomic():
        exchange.discloses(correction)
        assert elsewhere(shown)[0] == "0.4"
        assert shown()[0] == "0.41"
        assert elsewhere(shown)[0] == "0.4"
    assert shown()[0] == "0.41"

    elsewhere(lambda: Security.objects.update(name="Renamed"))
    assert shown() == ("0.41", "Renamed", "1")
    Listing.objects.create(security=security, valid_from=exchange.today, level="2")
    Listing.objects.create(security=security, valid_from=exchange.today + timedelta(days=1), level="3")
    assert shown()[2] == "2"

    with seen_at(timezone.now() - timedelta(days=1)):
        assert api("coefficients") == []
    assert shown()[2] == "2"

    day = {"index": Index.objects.get(code="EPSI"), "date": date(2025, 6, 30)}
    restatement = workflow.record_approved("index_version", "EPSI", day["date"], "A slip")
    Value.objects.create(**day, value=1000)
    assert index_values() == [(1, "1000")]
    Value.objects.create(**day, value=1001, number=2, restatement=restatement)
    assert index_values() == [(2, "1001"), (1, "1000")]

    exchange.on("2025-07-01", hour=23).clock.shift(timedelta(minutes=59))
    assert shown()[2] == "2"
    exchange.clock.shift(timedelta(minutes=1))
    assert shown()[2] == "3"

    # Other tests commit to the same server, so from here on it is held still.
    monkeypatch.setattr("core.public.cache._state", lambda: "still")
    made = client.get(COEFFICIENTS, headers={"Accept-Language": "en"})
    Security.objects.update(name="Unseen")
    kept = client.get(COEFFICIENTS, headers={"Accept-Language": "en"})
    assert (kept.content, dict(kept.headers)) == (made.content, dict(made.headers))
    assert "Unseen" in client.get(COEFFICIENTS, headers={"Accept-Language": "ru"}).text
    assert "Unseen" in client.get(COEFFICIENTS, {"page": 1}, headers={"Accept-Language": "en"}).text
    assert client.get(COEFFICIENTS, headers={"Accept-Language": "en", "Accept": "text/csv"}).status_code == 406
