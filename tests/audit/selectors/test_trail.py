import io
from datetime import date

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection, transaction
from django.test import Client
from django.utils import timezone, translation
from python_calamine import CalamineWorkbook

from approvals import services as workflow
from approvals.models import Alert, Evidence, Link, Step
from approvals.models.roles import Role
from approvals.services import users
from audit.models import SignIn, Trail
from audit.presentation import workbook
from audit.selectors.trail.search import TrailQuery, TrailResults
from audit.selectors.trail.sources import sources
from core.admin import admin_url
from core.models import Load, Token, User
from core.presentation import change_reasons
from core.security import tokens
from indices.models import Hold, Value
from market.models import Entity, Quote
from tests import world
from tests.admin import queries_of
from tests.api import Api
from tests.cast import PASSWORD
from tests.freefloat import ledger
from valuation.models import Nav, Reconciliation, Settlement

pytestmark = pytest.mark.django_db

PAGE, WORKBOOK = "/admin/audit/trail/", "/admin/audit/trail/trail.xlsx"


@pytest.fixture
def api(auditor, client):
    client.force_login(auditor)
    return Api(auditor)


def told(entries):
    return [(each["person"], each["action"], each["reason"]) for each in entries]


def test_a_record_is_followed_through_a_new_name_and_its_deletion(api, client, analyst, approver, time_machine):
    entity = Entity(code="ALFA", name="Альфа", kind="company")
    time_machine.move_to("2025-07-01T20:59:00+00:00")
    entity.save_by(analyst, "A new client")
    time_machine.move_to("2025-07-01T21:00:00+00:00")  # midnight in Moscow
    entity.name = "<b>Beta</b>"
    entity.save_by(approver, "=Renamed")
    link = client.get(admin_url(entity, "history")).context["buttons"][0].url
    time_machine.move_to("2025-07-03T09:00:00+00:00")
    entity.delete_by(analyst, "A double")
    Entity.objects.create(code="ALFA2", name="Another", kind="company")

    found = api.all("trail", object="альф")
    assert [each["reason"] for each in found] == ["A double", "=Renamed", "A new client"]
    assert [(each["before"], each["after"]) for each in found[1]["changes"]] == [("Альфа", "<b>Beta</b>")]
    assert api.all("trail", object="alfa") == api.all("trail", record=found[0]["record"]) == found
    assert api.all("trail", person="approver", kind="market.entity") == [found[1]]
    assert api.all("trail", object="ALFA", since="2025-07-02", until="2025-07-02") == [found[1]]
    assert api.all("trail", object="ALFA", page_size=2, page=2) == [found[2]]
    page = client.get(link)
    assert len(page.context["page"]) == 3
    assert "<b>Beta" not in page.text
    book = CalamineWorkbook.from_filelike(io.BytesIO(client.get(WORKBOOK, {"person": "approver"}).content))
    [row] = book.get_sheet_by_index(0).to_python()[1:]
    assert [row[0], row[2], *row[-3:]] == ["2025-07-02 00:00:00+03:00", "approver", "Альфа", "<b>Beta</b>", "=Renamed"]


@pytest.mark.sweep
def test_every_source_is_told_and_paged_in_one_order(api, client, analyst, approver, publisher, administrator):
    world.populate(1, analyst, approver, publisher)
    users.save(administrator, publisher, [Role.PUBLISHER, Role.ANALYST], "Promoted")
    workflow.acknowledge(Alert.objects.earliest("pk"), approver, "Seen")
    Hold.objects.update(ended_at=timezone.now(), released_by=approver, reason="A true move")
    settled = {"reconciliation": Reconciliation.objects.get(), "nav": Nav.objects.earliest("pk"), "finding": "ours"}
    Settlement.objects.create(**settled, comment="Their slip", author=analyst)
    tokens.revoke(tokens.use(Api(analyst).secret), administrator)
    quote = Quote.objects.create(security=ledger.share("QUOTED"), date=date(2020, 2, 3), close=10)
    Quote.objects.filter(pk=quote.pk).update(close=11, load=Load.objects.earliest("pk"))

    everything = api.all("trail", page_size=1000)
    assert len(everything) == sum(source.rows.count() for source in sources())
    assert {
        ("approver", "Alert acknowledged", "Seen"),
        ("approver", "Held value released", "A true move"),
        ("analyst", "Difference settled", "Their slip"),
        ("analyst", "File loaded", ""),
        ("analyst", "Value replaced", "Loaded from entities.csv."),
        ("administrator", "Token revoked", ""),
    } <= set(told(everything))
    assert api.all("trail", page_size=7, page=3) == everything[14:21]
    roles = api.all("trail", person="administrator", object="publisher")[0]
    assert (roles["reason"], roles["changes"][0]["field"], roles["changes"][0]["after"]) == (
        "Promoted",
        "Roles",
        "Analyst, Publisher",
    )
    of_share = {each["kind"] for each in api.all("trail", object="S1")}
    assert {"market.security", "freefloat.holding", "approvals.step", "approvals.disclosure"} <= of_share
    assessment = api.all("trail", kind="freefloat.assessment")[-1]["record"]
    assert ("approver", "Decision", "") in told(api.all("trail", record=assessment))
    for kind in ("core.token", "indices.value", "valuation.operation"):
        assert {act.kind for act in TrailResults(TrailQuery(kind=kind))[:5]} == {kind}
    steps = client.get(PAGE, {"kind": "approvals.step", "object": "S1"})
    assert "Free-float coefficient" in {act.kind_label for act in steps.context["page"]}
    assert admin_url(steps.context["page"][0].told.proposal) in steps.text


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("Пароль изменён", "The password was changed"),
        ("Пароль изменён по звонку", "Пароль изменён по звонку"),
        (change_reasons.LOADED_BY_COMMAND, "Loaded from 100%.csv on the command line: counts as approved elsewhere."),
    ],
)
def test_the_systems_own_reasons_are_read_in_the_readers_language(api, client, written, read):
    entity = Entity(code="ALFA", name="Альфа", kind="company")
    with translation.override("ru"):
        entity.save_by(None, written % {"file": "100%.csv"})

    assert api.all("trail", object="ALFA")[0]["reason"] == read
    assert read in client.get(admin_url(entity, "history")).text


def test_sign_ins_are_told_but_not_tries_of_unknown_names_or_during_a_lock_out(api, analyst, settings):
    settings.AXES_FAILURE_LIMIT = 2
    for username, password in [("analyst", PASSWORD), ("nobody", "wrong"), *[("analyst", "wrong")] * 4]:
        Client().post("/admin/login/", {"username": username, "password": password})

    *found, _auditors_own = api.all("trail", kind="audit.signin")
    assert told(found) == [*[(None, "Sign-in refused", "")] * 2, ("analyst", "Signed in", "")]
    assert {each["changes"][0]["after"] for each in found} == {"127.0.0.1"}
    assert api.all("trail", kind="audit.signin", object="analyst") == found[:2]


def test_more_entries_cost_no_more_queries(api, client):
    def queries_with(code):
        ledger.register(ledger.share(code), {f"{code}{number}": 10 for number in range(3)})
        return queries_of(client, f"{PAGE}?since={timezone.localdate()}&object=Q")

    ledger.entity("first", "company", name="Q")
    assert queries_with("QA") == queries_with("QB")


def test_bad_questions_and_too_long_a_download_are_refused(api, client, monkeypatch):
    for query in ({"record": "auth.group:1"}, {"record": "market.entity:x"}, {"until": "9999-12-31"}):
        api.get("trail", 400, **query)
        assert client.get(WORKBOOK, query).context["form"].errors
    api.get("trail", 400, object="\0")
    assert client.get(WORKBOOK, {"object": "\0"}).status_code == 400  # refused before any form reads it
    monkeypatch.setattr(workbook, "MAX_ENTRIES", 1)
    assert "Narrow the search" in client.get(WORKBOOK).text


def test_only_the_auditor_is_let_in(client, administrator, approver):
    for user in (administrator, approver):
        client.force_login(user)
        assert {client.get(url).status_code for url in (PAGE, WORKBOOK, admin_url(Trail, "published"))} == {403}


def test_nothing_purges_the_trail(api):
    histories = {model._meta.db_table for model in apps.get_models() if model.__name__.startswith("Historical")}
    with connection.cursor() as cursor:
        cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname LIKE 'pgtrigger_append_only%'")
        assert histories <= {name for (name,) in cursor.fetchall()}
    for purge in (
        User.history.all().delete,
        lambda: User.history.update(history_change_reason="Tidied"),
        Token.objects.all().delete,
    ):
        with pytest.raises(DatabaseError, match="pgtrigger"), transaction.atomic():
            purge()
    for command in ("clean_old_history", "clean_duplicate_history"):
        with pytest.raises(CommandError, match=r"kept for good|бессрочно"):
            call_command(command)


@pytest.mark.parametrize("model", [Link, Step, Evidence, Value, Nav, Load, SignIn, Entity.history.model])
def test_a_guarded_table_cannot_be_truncated(model):
    with (
        pytest.raises(DatabaseError, match=f"{model._meta.db_table} cannot be truncated"),
        connection.cursor() as cursor,
    ):
        cursor.execute(f"TRUNCATE {model._meta.db_table} CASCADE")
