from datetime import date

import pytest
from django.db import DatabaseError, transaction

from approvals import services
from approvals.models import Alert, alert_types
from core.admin import admin_url
from core.engine.notes import Note
from core.validation.errors import Refused
from tests.api import Api

DAY = date(2025, 3, 3)


def stale(security="ALFA"):
    return services.raise_alert(Note.of("stale_price", security=security, index="EPSI", date=DAY), key="one", day=DAY)


def test_an_alert_is_raised_once_and_answered_once(client, analyst, approver):
    alert = stale()
    client.force_login(analyst)
    assert "Open alerts: 1" in client.get("/admin/").text
    assert "ALFA has had no price" in client.get(admin_url(Alert)).text
    assert "ALFA has had no price" in client.get(admin_url(alert, "acknowledge")).text

    client.post(admin_url(alert, "acknowledge"), {"comment": "Suspended until Friday"})

    assert stale("BETA") == alert
    assert "Suspended until Friday" in client.get(admin_url(alert)).text
    assert "Open alerts" not in client.get("/admin/").text
    with pytest.raises(Refused, match="already"):
        services.acknowledge(alert, approver, "Again")
    with pytest.raises(DatabaseError), transaction.atomic():
        Alert.objects.update(comment="Rewritten")


def test_only_those_with_the_topics_permission_see_it(client, analyst, approver, monkeypatch):
    monkeypatch.setitem(
        alert_types.ALERT_TYPES,
        "private",
        alert_types.AlertType("Private", "For deciders", "approvals.decide_proposal"),
    )
    alert = services.raise_alert(Note.of("private"), key="one", day=DAY)
    client.force_login(analyst)

    assert client.get(admin_url(alert)).status_code == 404
    Api(analyst).post(f"alerts/{alert.pk}/acknowledge", 404, comment="Seen")
    assert Api(approver).post(f"alerts/{alert.pk}/acknowledge", 200, comment="Seen")["text"] == "For deciders"
