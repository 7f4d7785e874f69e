from datetime import timedelta

import pytest
import time_machine
from django.utils import timezone

from core.admin import admin_url
from core.engine.documents import digest
from core.models import Token, User
from core.security import tokens
from core.validation.errors import Refused
from tests.api import Api


def test_a_token_is_made_for_oneself_shown_once_and_stored_as_a_hash(client, auditor, approver):
    client.force_login(auditor)
    form = {"name": "Reports", "valid_to": timezone.localdate().isoformat(), "owner": approver.pk}

    page = client.post(admin_url(Token, "issue"), form)

    secret, token = page.context["secret"], Token.objects.get()
    assert secret in page.text
    assert "no-store" in page["Cache-Control"]
    assert (token.owner, token.sha256, token.last_used_at) == (auditor, digest(secret), None)
    later = client.get(admin_url(token)).text + client.post(admin_url(Token, "issue"), form).text
    assert secret not in later
    assert token.sha256 not in later

    me = client.get("/api/v1/me/", headers={"Authorization": f"Bearer {secret}"}).json()
    assert (me["username"], me["roles"], me["token"]) == ("auditor", ["auditor"], "Reports")
    assert Token.objects.get().last_used_at
    assert client.get("/api/v1/me/", headers={"Authorization": f"Bearer {token.sha256}"}).status_code == 401


def test_not_even_a_superuser_adds_or_edits_a_token_by_the_usual_form(client, superuser, analyst):
    Api(analyst)
    client.force_login(superuser)

    assert client.post(admin_url(Token, "add"), {"owner": analyst.pk}).status_code == 403
    assert client.post(admin_url(Token.objects.get()), {"valid_to": "2100-01-01"}).status_code == 403


@pytest.mark.parametrize(
    ("who", "status"), [("analyst", 302), ("administrator", 302), ("auditor", 403), ("approver", 404)]
)
def test_only_the_owner_or_an_administrator_revokes_a_token(request, client, analyst, who, status):
    api = Api(analyst)
    client.force_login(request.getfixturevalue(who))

    assert client.get(admin_url(Token)).context["cl"].result_count == (status != 404)
    assert client.post(admin_url(Token.objects.get(), "revoke")).status_code == status
    api.get("me", 401 if status == 302 else 200)


@pytest.mark.parametrize("flag", ["is_active", "is_staff"])
def test_a_token_dies_with_its_owners_access(analyst, flag):
    api = Api(analyst)
    User.objects.update(**{flag: False})

    api.get("me", 401)


def test_a_token_works_through_its_last_day_in_moscow(analyst):
    with time_machine.travel("2025-03-01 12:00 +03:00"):
        secret = tokens.issue(analyst, "Reports", timezone.localdate() + timedelta(days=1))
    with time_machine.travel("2025-03-02 23:59 +03:00"):
        assert tokens.use(secret)
    with time_machine.travel("2025-03-03 00:00 +03:00"):
        assert tokens.use(secret) is None


@pytest.mark.parametrize("days", [-1, 367])
def test_a_token_lives_from_today_to_a_year(analyst, days):
    with pytest.raises(Refused, match="a year from now"):
        tokens.issue(analyst, "Reports", timezone.localdate() + timedelta(days=days))
