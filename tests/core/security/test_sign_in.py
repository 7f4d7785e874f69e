from base64 import b32decode
from datetime import date, timedelta

import pytest
import time_machine
from django.contrib import admin
from django.contrib.auth.models import Group
from django.core.management import call_command
from django.test import Client
from django.utils import timezone
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from approvals.models import Body, Seat
from approvals.models.roles import DECIDING_ROLES, Role
from audit.selectors.trail.search import TrailQuery, TrailResults
from core.models import RecoveryCode, Token
from core.security import client_address, one_time_codes, tokens
from core.validation.errors import NotAllowed, Refused
from core.web.loading import load_pages
from demo.models import Demo
from tests.api import Api
from tests.cast import PASSWORD, employee, person
from valuation.models import Employee

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def clock(settings):
    settings.ONE_TIME_CODES = None  # as it ships
    with time_machine.travel(timezone.now(), tick=False) as traveller:
        yield traveller


def attempt(username, password=PASSWORD, forwarded="192.0.2.1"):
    form = {"username": username, "password": password}
    return Client().post("/admin/login/", form, headers={"X-Forwarded-For": forwarded}).status_code


def session_of(user):
    client = Client()
    client.force_login(user)
    return client


def code_for(key):
    return f"{totp(bytes.fromhex(key)):06}"


def enrolled(user):
    client = session_of(user)
    key = b32decode(client.get("/admin/code/").context["key"].replace(" ", "")).hex()
    return client, key, client.post("/admin/code/", {"code": code_for(key)}).context["recovery"]


def accepts(user, code):
    return session_of(user).post("/admin/code/", {"code": code}).status_code == 302


def me(secret):
    return Client().get("/api/v1/me/", headers={"Authorization": f"Bearer {secret}"}).status_code


@pytest.mark.parametrize("way_back", ["waiting", "administrator", "command"])
def test_wrong_passwords_lock_an_account_at_one_address(settings, clock, analyst, administrator, way_back):
    settings.PROXY_COUNT = 1
    assert [attempt("analyst", "wrong", f"198.51.100.{n}, 192.0.2.1") for n in range(5)] == [200] * 4 + [429]
    assert attempt("analyst") == 429
    assert attempt("analyst", forwarded="192.0.2.2") == attempt("administrator") == 302
    [locked] = TrailResults(TrailQuery(object="analyst", kind="core.user"))[:1]
    assert (locked.person, locked.told.reason) == (None, "Sign-in was locked after wrong passwords from 192.0.2.1")
    assert analyst.history.filter(history_change_reason=locked.told.reason).count() == 1

    if way_back == "waiting":
        clock.shift(timedelta(minutes=31))
    elif way_back == "command":
        call_command("unlock", "analyst")
    else:
        client, page = enrolled(administrator)[0], f"/admin/core/user/{analyst.pk}/"
        assert f"{page}unlock/" in client.get(f"{page}change/").text
        client.post(f"{page}unlock/", {"change_reason": "She rang"})
        assert "Sign-in was unlocked: She rang" in client.get(f"{page}history/").text
    assert attempt("analyst") == 302


@pytest.mark.parametrize(
    ("proxies", "forwarded", "expected"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "192.0.2.1:5000", "192.0.2.1"),
        (1, "[2001:db8::7]:5000", "2001:db8::"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
        (1, "unknown", None),
        (2, "198.51.100.1, 192.0.2.1, 192.0.2.9", "192.0.2.1"),
    ],
)
def test_only_our_own_proxies_are_believed(rf, settings, proxies, forwarded, expected):
    settings.PROXY_COUNT = proxies
    assert client_address.address(rf.get("/", headers={"X-Forwarded-For": forwarded})) == expected


def test_who_needs_codes(settings, superuser):
    asked = {role for role in Role if one_time_codes.required_of(person(role.value, role))}
    assert asked == {*DECIDING_ROLES, Role.ADMINISTRATOR}
    assert one_time_codes.required_of(superuser)
    Demo.objects.create(loaded_on=date(2026, 1, 1))
    assert not one_time_codes.required_of(superuser)
    settings.ONE_TIME_CODES = True
    assert one_time_codes.required_of(superuser)


def test_a_password_alone_opens_nothing(approver):
    client = session_of(approver)
    for path in ("/admin/", "/admin/autocomplete/", "/admin/password_change/", "/admin/core/token/new/"):
        assert client.get(path).url == client.post(path).url == f"/admin/code/?next={path}"
    assert "This code is wrong" in client.post("/admin/code/", {"code": "²"}).text
    assert not TOTPDevice.objects.exists()
    assert client.get("/admin/code/").context["key"] != session_of(approver).get("/admin/code/").context["key"]


def test_each_code_works_once_and_guessing_is_slowed(clock, approver):
    client, key, recovery = enrolled(approver)
    assert client.get("/admin/code/?next=//elsewhere.example/").url == "/admin/"
    assert "key" not in session_of(approver).get("/admin/code/").context
    assert not RecoveryCode.objects.filter(sha256__contains=recovery[0].replace("-", "")).exists()

    assert not accepts(approver, code_for(key))
    assert not accepts(approver, recovery[0])  # too soon after a wrong one
    clock.shift(30)
    assert accepts(approver, code_for(key))
    assert accepts(approver, recovery[0].upper())
    assert not accepts(approver, recovery[0])
    assert approver.history.first().history_change_reason == "A recovery code was used"


def test_a_token_is_no_way_round_the_codes(analyst):
    earlier, opened = Api(analyst).secret, session_of(analyst)
    assert me(earlier) == 200
    analyst.groups.add(Group.objects.get(name=Role.APPROVER))

    assert me(earlier) == 403
    assert opened.get("/admin/").url.startswith("/admin/code/")
    with pytest.raises(NotAllowed):
        tokens.issue(Token.objects.get().owner, "Unverified", timezone.localdate())


def test_a_reset_is_recorded_and_ends_sessions_and_tokens(approver, administrator, auditor):
    client, _key, _recovery = enrolled(approver)
    secret = client.post("/admin/core/token/new/", {"name": "Bot", "valid_to": timezone.localdate()}).context["secret"]
    assert me(secret) == 200
    page, form = f"/admin/core/user/{approver.pk}/reset-codes/", {"change_reason": "Lost phone"}
    assert session_of(auditor).post(page, form).status_code == 403
    assert session_of(administrator).post(page, form).url.startswith("/admin/code/")
    assert me(secret) == 200

    enrolled(administrator)[0].post(page, form)
    assert me(secret) == 200
    call_command("confirm_access", approver.access_requests.get().pk)

    last = approver.history.first()
    assert last.history_user == administrator
    assert last.history_change_reason.startswith("One-time codes were reset: Lost phone (access request")
    assert me(secret) == 401
    assert client.get("/admin/code/").url.startswith("/admin/login/")
    assert len(enrolled(approver)[2]) == approver.recovery_codes.count() == 10


def test_nobody_resets_their_own_codes_or_reads_a_key(superuser):
    client, _key, _recovery = enrolled(superuser)
    assert client.post(f"/admin/core/user/{superuser.pk}/reset-codes/", {"change_reason": "Mine"}).status_code == 403
    load_pages()
    assert not admin.site.is_registered(TOTPDevice)
    call_command("unlock", "root", "--reset-codes")
    assert not TOTPDevice.objects.exists()


def test_nobody_gives_themselves_a_seat_or_a_company(settings):
    settings.ONE_TIME_CODES = False
    both = person("both", Role.ADMINISTRATOR, Role.BOARD_MEMBER)
    seat = {"body": Body.objects.first().code, "capacity": "member", "valid_from": date(2020, 1, 1)}
    assert "Another administrator" in Api(both).post("seats", 409, user="both", **seat)["detail"]
    assert not Seat.objects.exists()
    user = employee("outsider", "First Management")
    with pytest.raises(Refused):
        Employee.objects.get(user=user).save_by(user, "Moving")


def test_refusals_say_what_will_follow_and_how_long_to_wait(client, approver, clock):
    refused = client.post("/admin/login/", {"username": "approver", "password": "wrong"})
    assert "number 5 locks" in refused.text
    assert [field.name for field in refused.context["form"] if "autofocus" in str(field)] == ["password"]
    enrolled(approver)
    for _attempt in range(2):
        clock.shift(1)
        assert not accepts(approver, "wrong")
    assert "Try again in 2 s" in session_of(approver).post("/admin/code/", {"code": "wrong"}).text


def test_the_first_administrator_is_shown_the_way(settings):
    settings.ONE_TIME_CODES = False
    client = session_of(person("olga", Role.ADMINISTRATOR))
    assert "Nobody approves their own work" in client.get("/admin/").text
    person("anna", Role.APPROVER)
    assert "Nobody approves their own work" not in client.get("/admin/").text
    assert 'href="/admin/">To the home page' in client.get("/admin/nothing/").text
