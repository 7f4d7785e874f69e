from datetime import date
from decimal import Decimal

import pytest
from django.db import connection

from core.admin import admin_url
from core.validation.errors import NotAllowed, Refused
from market.admin.entities import EntityAdmin
from market.models import (
    CalendarDay,
    CashFlow,
    CurveDay,
    Entity,
    Event,
    FxRate,
    IndexedFace,
    Indicator,
    Listing,
    Quote,
    Rating,
    RatingFloor,
    Relation,
    Security,
    ShareCount,
    VendorPrice,
)
from tests.admin import form_data, queries_of
from tests.market.facts import one_of_each

MODELS = [Entity, Relation, Security, ShareCount, Listing, Event, CalendarDay, CashFlow, Rating, RatingFloor]
SERIES = [Quote, Indicator, FxRate, VendorPrice, IndexedFace, CurveDay]


@pytest.fixture
def issuer(client, analyst):
    client.force_login(analyst)
    return Entity.objects.create(code="VOLNA", name="Volna", kind="company")


@pytest.fixture
def security(issuer):
    return Security.objects.create(code="VLNA", name="Volna ordinary", issuer=issuer, type="ordinary")


def add_facts(security, number):
    day = date(2024, 1, number)
    holder = Entity.objects.create(code=f"H{number}", name=f"Holder {number}", kind="person")
    Relation.objects.create(subject=holder, kind="director", object=security.issuer)
    Security.objects.create(code=f"S{number}", name="Other", issuer=holder, type="ordinary")
    ShareCount.objects.create(security=security, valid_from=day, issued=1000)
    Listing.objects.create(security=security, valid_from=day, level=Listing.level.field.choices[0][0])
    Event.objects.create(type="split", security=security, date=day, value=2)
    CalendarDay.objects.create(date=day, working=True)
    one_of_each(security, day)


def form_url(record):
    return admin_url(record, "edit" if isinstance(record, Security) else "change")


def edit(client, record, **changes):
    return client.post(form_url(record), form_data(client, form_url(record), **changes))


def history_of(client, url):
    return [
        (
            str(entry.version.history_user),
            entry.version.history_change_reason,
            [(c.before, c.after) for c in entry.changes],
        )
        for entry in client.get(url).context["entries"]
    ]


def test_a_change_needs_a_reason(client, issuer):
    response = edit(client, issuer, name="Priboy", change_reason=" ")

    assert list(response.context["adminform"].form.errors) == ["change_reason"]
    assert Entity.objects.get().name == "Volna"


def test_history_tells_who_changed_what_and_why(client, issuer):
    edit(client, issuer, name="<i>Priboy</i>", kind="bank", change_reason="Licensed")

    url = admin_url(issuer, "history")
    assert history_of(client, url)[0] == ("analyst", "Licensed", [("Volna", "<i>Priboy</i>"), ("Company", "Bank")])
    assert "<i>" not in client.get(url).text


def test_inline_rows_share_the_reason_and_the_history(client, security):
    row = {"counts-TOTAL_FORMS": 1, "counts-0-valid_from": "01.02.2024", "counts-0-issued": "1 000 000,5"}
    edit(client, security, **row, **{"counts-0-treasury": "0"}, change_reason="Issue")
    assert ShareCount.objects.get().issued == Decimal("1000000.5")

    edit(client, security, **{"counts-0-DELETE": "on"}, change_reason="Cancelled")

    assert [why for _who, why, _what in history_of(client, admin_url(security, "history"))] == [
        "Cancelled",
        "Issue",
        None,
    ]


def test_a_deletion_needs_a_reason_and_stays_in_the_history(client, issuer):
    client.post(admin_url(issuer, "delete"), {"post": "yes"})
    client.post(f"{admin_url(Entity)}+{issuer.pk}/delete/", {"post": "yes"})
    client.post(admin_url(Entity), {"action": "delete_selected", "_selected_action": issuer.pk, "post": "yes"})
    assert Entity.objects.exists()

    client.post(admin_url(issuer, "delete"), {"change_reason": "Duplicate"})

    assert not Entity.objects.exists()
    assert history_of(client, admin_url(Entity, "changes"))[0][:2] == ("analyst", "Duplicate")


def test_a_record_in_use_is_not_deleted(client, security):
    response = client.post(admin_url(security.issuer, "delete"), {"change_reason": "Duplicate"})

    assert "cannot be deleted" in response.text
    assert Entity.objects.exists()


def test_an_old_version_cannot_be_restored(client, issuer):
    old = form_data(client, admin_url(issuer), change_reason="Back")
    edit(client, issuer, name="Priboy", change_reason="Renamed")

    client.post(f"{admin_url(issuer, 'history')}{issuer.history.earliest().pk}/", old, follow=True)

    assert Entity.objects.get().name == "Priboy"


def test_a_constraint_shows_on_the_form_and_nothing_is_half_saved(client, issuer):
    row = {"relations-TOTAL_FORMS": 1, "relations-0-kind": "controls", "relations-0-object": issuer.pk}
    response = edit(client, issuer, name="Priboy", change_reason="Renamed", **row)

    assert "A relation joins two different parties." in response.text
    assert 'value="Priboy"' in response.text
    assert Entity.objects.get().name == "Volna"


def refuse(*args):
    raise Refused("Not today.")


def trip_a_guard(*args):
    connection.cursor().execute("DO $$ BEGIN RAISE EXCEPTION 'guard'; END $$")


def forbid(*args):
    raise NotAllowed("Not you.")


@pytest.mark.parametrize(
    ("write", "status", "told"), [(refuse, 200, "Not today."), (trip_a_guard, 200, "locked"), (forbid, 403, "Not you.")]
)
def test_a_refused_write_is_explained(client, issuer, monkeypatch, write, status, told):
    monkeypatch.setattr(EntityAdmin, "save_model", write)
    monkeypatch.setattr(EntityAdmin, "delete_model", write)

    saved = edit(client, issuer, name="Priboy", change_reason="Typed text")
    deleted = client.post(admin_url(issuer, "delete"), {"change_reason": "Typed text"})

    for response in (saved, deleted):
        assert response.status_code == status
        assert told in response.text
        assert ("Typed text" in response.text) == (status == 200)


def test_a_key_that_is_not_a_number_is_a_form_error(client, security):
    response = edit(client, security, issuer="abc", change_reason="Typo")

    assert list(response.context["adminform"].form.errors) == ["issuer"]


def test_search_ignores_case_in_russian(client, issuer):
    bank = Entity.objects.create(code="B", name="Банк Заря", kind="bank", kind_confirmed=False)

    for query in ({"q": "заря"}, {"kind_confirmed__exact": 0}):
        assert list(client.get(admin_url(Entity, **query)).context["cl"].result_list) == [bank]


def test_an_auditor_reads_everything_and_changes_nothing(client, security, auditor):
    add_facts(security, 1)
    client.force_login(auditor)

    for model in MODELS:
        record = model.objects.first()
        for url in (admin_url(record), admin_url(record, "history")):
            assert client.get(url).status_code == 200
        for url in (admin_url(model, "add"), form_url(record), admin_url(record, "delete")):
            assert client.post(url, {"change_reason": "Because"}).status_code == 403


@pytest.mark.sweep
def test_queries_do_not_grow_with_the_rows(client, security):
    urls = [admin_url(model) for model in MODELS + SERIES] + [admin_url(Relation, "changes")]
    urls += [form_url(security), admin_url(CalendarDay, "year"), admin_url(Indicator, code="IMOEX")]
    urls += [admin_url(record, page) for record in (security, security.issuer) for page in ("change", "history")]
    add_facts(security, 1)
    few = {url: queries_of(client, url) for url in urls}
    add_facts(security, 2)
    add_facts(security, 3)

    assert [url for url in urls if queries_of(client, url) > few[url]] == []


def test_a_form_opened_before_another_change_does_not_undo_it(client, issuer):
    stale = form_data(client, admin_url(issuer), country="KZ", change_reason="Moved")
    edit(client, issuer, name="Priboy", change_reason="Renamed")

    assert "after you opened it" in client.post(admin_url(issuer), stale).text
    assert Entity.objects.values_list("name", "country").get() == ("Priboy", "RU")


def test_a_search_tells_namesakes_apart(client, issuer):
    Entity.objects.create(code="OTHER", name=issuer.name, kind="company")
    search = {"app_label": "market", "model_name": "relation", "field_name": "subject", "term": issuer.name}

    assert len({found["text"] for found in client.get("/admin/autocomplete/", search).json()["results"]}) == 2


def test_a_kind_is_not_chosen_for_the_user(client, issuer):
    kind = client.get(admin_url(Entity, "add")).context["adminform"].form.fields["kind"]

    assert kind.choices[0][0] == ""


def test_a_new_security_is_told_all_that_it_lacks_and_opens_once_saved(client, issuer):
    url = admin_url(Security, "add")
    page = client.get(url)
    typed = form_data(client, url, code="NEW", name="New")

    refused = client.post(url, typed).context["adminform"].form
    saved = client.post(url, typed | {"issuer": issuer.pk, "type": "ordinary"})

    assert [fieldset.is_collapsible for fieldset in page.context["adminform"]] == [False, True, True]
    assert refused.errors.keys() == {"issuer", "type"}
    assert saved.url == admin_url(Security.objects.get(code="NEW"))
