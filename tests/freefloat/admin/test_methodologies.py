from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.admin import admin_url
from freefloat.admin.methodology_forms import OptionsForm
from freefloat.models import Methodology, MethodologyVersion
from freefloat.services.methodologies import copy_methodology
from freefloat.workflows.methodologies import versions
from tests.freefloat import ledger


def shipped(code="petersburg"):
    return ledger.methodology(code).versions.get(number=1)


def save_options(client, version, **changes):
    """Send the form as a browser would, with some fields changed."""
    form = client.get(admin_url(version, "edit")).context["form"]
    typed = {field.name: field.value() for field in form} | changes
    sent = {name: value for name, value in typed.items() if value is not None and value is not False}
    return client.post(admin_url(version, "edit"), sent)


def reread(version):
    return MethodologyVersion.objects.get(pk=version.pk)


def test_the_form_offers_every_option():
    assert {*OptionsForm.base_fields, "clauses"} == {*MethodologyVersion.option_names(), "effective_from", "note"}


def test_a_methodology_is_copied_changed_and_approved_through_the_pages(client, analyst, approver):
    client.force_login(analyst)
    client.post(admin_url(shipped(), "copy"), {"code": "own", "name": "Своя"})
    draft = shipped("own")
    changes = {"large_stake": "7.5", "relative_kinds": ["spouse"], "review_days": "31.03, 30.09"}
    save_options(client, draft, **changes, clause_large_holder="4.1")
    client.post(admin_url(draft.proposal, "submit"))

    client.force_login(approver)
    page = client.get(admin_url(draft))
    submission = reread(draft).proposal.submission_id
    decision = {"verdict": "approve", "submission": submission}
    client.post(admin_url(draft.proposal, "decide", submission=submission), decision)

    assert [(change.before, change.after) for change in page.context["differences"]] == [
        ("Child, Other close relative, Parent, Sibling, Spouse", "Spouse"),
        ("5", "7.5"),
        ("2.3.5", "4.1"),
        ("31.03, 30.06, 30.09, 31.12", "31.03, 30.09"),
    ]
    assert reread(draft).proposal.status == "approved"
    assert "a stake above 7.5%" in client.get(admin_url(draft.methodology)).text
    assert "2.3.5 → <strong>4.1" in client.get(admin_url(draft, "history")).text


@pytest.mark.parametrize("code", ["spb", "eastern", "index"])
def test_a_new_version_saved_untouched_has_the_same_options(client, analyst, code):
    client.force_login(analyst)
    client.post(admin_url(shipped(code), "next"))
    draft = ledger.methodology(code).versions.get(number=2)

    undated = client.get(admin_url(draft)).text
    saved = save_options(client, draft, effective_from=draft.proposal.today() + timedelta(days=1))
    dated = client.get(saved.url)

    assert dated.context["differences"] == []
    assert "Give the day from which" in undated
    assert ["/submit/" in page for page in (undated, dated.text)] == [False, True]


def test_an_approved_version_cannot_be_changed(client, analyst, superuser):
    client.force_login(analyst)
    form = client.get(admin_url(versions.draft(shipped(), analyst), "edit")).context["form"]
    typed = {field.name: field.value() for field in form if field.value()} | {"large_stake": 50, "approve_days": 0}
    client.force_login(superuser)

    assert client.get(admin_url(shipped(), "edit")).url == admin_url(shipped())
    assert client.post(admin_url(shipped(), "edit"), typed).context["form"].errors.keys() == {"__all__"}
    assert client.post(admin_url(shipped()), typed).status_code == 405
    assert client.post(admin_url(shipped(), "delete"), {"post": "yes"}).status_code == 403
    assert shipped().large_stake == 5


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"review_days": "29.02"}, "comes every year"),
        ({"keep_within": ""}, "Give both figures"),
        ({"route": "body", "body": ""}, "needs a governing body"),
        ({"large_stake": "101"}, "less than or equal to 100"),
        ({"large_stake": ""}, 'href="#id_large_stake"'),
    ],
)
def test_bad_options_are_explained(client, analyst, changes, message):
    client.force_login(analyst)
    draft = versions.draft(shipped(), analyst)

    assert message in save_options(client, draft, **changes).text
    assert draft.history.count() == 1


def test_a_copy_is_approved_by_the_route_of_its_source_even_through_another_copy(analyst):
    first = versions.amend(copy_methodology(shipped("spb"), analyst, "one", "Одна"), analyst, {"route": "person"})
    second = copy_methodology(first, analyst, "two", "Другая")

    dossiers = [versions.freeze(draft) for draft in (first, second, versions.draft(first, analyst))]

    assert {(dossier.route, dossier.body.code) for dossier in dossiers} == {("body", "board_of_directors")}


def test_a_taken_code_is_refused_and_a_rename_is_recorded(client, analyst):
    client.force_login(analyst)

    assert "already exists" in client.post(admin_url(shipped(), "copy"), {"code": "spb", "name": "Своя"}).text
    client.post(admin_url(ledger.methodology(), "rename"), {"name": "Наша", "change_reason": "Rebranding"})

    latest = ledger.methodology().history.first()
    assert (latest.name, latest.history_user, latest.history_change_reason) == ("Наша", analyst, "Rebranding")


def test_only_an_analyst_prepares(client, analyst, approver, auditor):
    draft = versions.draft(shipped(), analyst)
    pages = [*(admin_url(draft, page) for page in ("edit", "next", "copy")), admin_url(draft.methodology, "rename")]

    for reader in (approver, auditor):
        client.force_login(reader)
        assert {client.post(page).status_code for page in pages} == {403}
        assert [button.label for button in client.get(admin_url(draft)).context["buttons"]] == ["History of changes"]


def test_more_versions_cost_no_more_queries(client, analyst):
    def count():
        with CaptureQueriesContext(connection) as queries:
            for target in (Methodology, MethodologyVersion, petersburg):
                assert client.get(admin_url(target)).status_code == 200
        return len(queries)

    client.force_login(analyst)
    petersburg = ledger.methodology()
    before = count()
    versions.draft(shipped(), analyst)
    copy_methodology(shipped(), analyst, "own", "Своя")

    assert count() == before
