"""The pages of issuers and holders."""

import json
from datetime import date
from decimal import Decimal

import pytest

from core.admin import admin_url
from freefloat.models import Register
from freefloat.selectors.holders import exposures
from freefloat.selectors.issuer_ties import issuer_ties
from freefloat.templatetags.issuers import grid_cells
from market.models import Entity, Relation, Security
from tests.freefloat import ledger

pytestmark = pytest.mark.django_db


@pytest.fixture
def register():
    """A director and his wife's company hold 4% and 3%, beside a large holder."""
    ledger.entity("BOSS", "person"), ledger.entity("WIFE", "person", name="Лесная Анна Павловна")
    register = ledger.register(ledger.share(), {"BIG": 600, "BOSS": 40, "SHOP": 30})
    ledger.relate("BOSS", "director", "ALFA-CO")
    ledger.relate("WIFE", "spouse", "BOSS")
    ledger.relate("WIFE", "controls", "SHOP", valid_from=date(2025, 7, 1))
    return register


@pytest.fixture
def url(register):
    return admin_url(register.security.issuer, "issuer")


@pytest.fixture
def send(client, analyst, register, url):
    client.force_login(analyst)

    def send(holders=(), ties=(), **fields):
        data = {"register": register.pk, "change_reason": "The annual report"} | fields
        for grid, rows in (("holders", holders), ("ties", ties)):
            data |= {f"{grid}-TOTAL_FORMS": len(rows), f"{grid}-INITIAL_FORMS": 0}
            data |= {f"{grid}-{at}-{name}": text for at, row in enumerate(rows) for name, text in row.items()}
        return client.post(url, data, follow=True)

    return send


def provisional(response):
    return {each.version.methodology.code: each.provisional for each in response.context["standings"]}["petersburg"]


def test_the_page_follows_its_date_and_only_an_analyst_edits(client, analyst, approver, register, url):
    approved = ledger.approved(register.security, analyst, approver)
    client.force_login(approver)
    before, then, today = (client.get(url, {"date": day}) for day in ("29.06.2025", "2025-06-30", ""))
    assert list(map(provisional, (before, then, today))) == [None, Decimal("0.36"), Decimal("0.33")]
    assert [each.change for each in today.context["standings"]] == [Decimal("-0.03")]
    assert [row.proposal for row in today.context["work"]] == [approved.proposal]
    assert "Save all" not in today.text
    assert client.post(url).status_code == 403
    for source in (Entity, "issuers"), (register,), (register.security,), (register.security.issuer,), (approved,):
        assert url in client.get(admin_url(*source)).text, source


def test_faults_stand_at_their_rows_and_nothing_typed_is_lost(send, register):
    holders = [{}, {"holder": "Луч", "shares": "1,500", "kind": "company"}, {"holder": "BIG", "shares": "5"}]
    response = send(holders)
    assert [list(row.errors) for row in response.context["form"].holders.filled()] == [["shares"], []]
    holders[1]["shares"] = "15"
    response = send(holders)
    assert [list(row.errors) for row in response.context["form"].holders.filled()] == [[], ["__all__"]]
    assert 'value="Луч"' in response.text
    assert register.holdings.count() == 3


def test_a_near_match_is_offered_and_an_answer_outlives_another_fault(send):
    holders = [{"holder": "Лесная А. П.", "shares": "20", "kind": "person"}]
    (prompt,) = send(holders).context["prompts"]
    assert ([value for value, _label in prompt.options], prompt.chosen) == (["party:WIFE", "new:person"], "")
    answer = {"question": prompt.key, "answer": "party:WIFE"}
    assert send(holders, change_reason="", **answer).context["prompts"][0].chosen == "party:WIFE"
    assert provisional(send(holders, **answer)) == Decimal("0.31")


def test_a_stored_row_comes_back_unchanged_and_a_tie_is_ended(send, register):
    register.holdings.filter(holder__code="SHOP").update(shares=Decimal("30.125"))
    row, tie = register.holdings.get(holder__code="SHOP"), Relation.objects.get(kind="controls")
    assert "Nothing has changed" in send([json.loads(grid_cells(row))], [json.loads(grid_cells(tie))]).text
    assert provisional(send(ties=[json.loads(grid_cells(tie)) | {"valid_to": "1 августа 2025"}])) == Decimal("0.36")


def test_a_copy_is_started_only_from_the_register_that_was_shown(send, register):
    new = {"target": "copy", "source": "The registrar"}
    row = json.loads(grid_cells(register.holdings.get(holder__code="BIG"))) | {"shares": "700"}
    assert provisional(send([row], date="30.09.2025", **new)) == Decimal("0.23")
    assert "not the last one" in send([row], date="31.10.2025", **new).text
    assert Register.objects.count() == 2


def test_ties_of_strangers_are_left_out(register):
    ledger.relate("PARENT", "controls", "BIG"), ledger.relate("TOP", "controls", "PARENT")
    ledger.relate("TOP", "controls", "STRANGER")
    ties = issuer_ties(register.security.issuer, [register], ledger.REGISTER_DAY)
    listed = [[tie.subject.code for tie in each] for each in (ties.officers, ties.others, ties.not_in_force)]
    assert listed == [["BOSS", "WIFE"], ["PARENT", "TOP"], ["WIFE"]]


def test_a_holders_page_shows_the_coefficients_that_rest_on_it(client, analyst, register):
    ledger.register(ledger.share("BETA"), {"WIFE": 10})
    ledger.register(ledger.share("GAMMA"), {"BIG": 10})
    ledger.calculated(register.security, analyst)
    wife = ledger.entity("WIFE")
    parts = [
        (each.standing.security.code, each.own_free, each.excluded_through)
        for each in exposures(wife, date(2025, 7, 1))
    ]
    assert parts == [("ALFA", None, Decimal("0.03")), ("BETA", Decimal("0.01"), None)]
    client.force_login(analyst)
    text = client.get(admin_url(wife, "holder")).text
    assert all(words in text for words in ("BETA shares", "is the spouse of", "3.00%"))


def test_a_new_issuer_is_whole_or_absent_and_is_not_made_twice(client, analyst):
    ledger.share(), ledger.entity("KNOWN", name="ПАО «Северный Мост»")
    client.force_login(analyst)
    form = {"name": "ПАО «Северний Мост»", "kind": "company", "code": "ALFA", "type": "ordinary", "issued": "1 000"}
    form |= {"issued_from": "2020-01-01", "level": "1", "listed_from": "2020-01-01"}

    def send(**changes):
        return client.post(admin_url(Entity, "new_issuer"), form | changes, follow=True).text

    assert "may be on record already" in send()
    assert "This security is on record already" in send(is_new=form["name"])
    assert not Entity.objects.filter(name=form["name"]).exists()
    send(is_new=form["name"], code="SPST")
    assert Security.objects.get(code="SPST").counts.get().issued == 1000
    assert "already on record" in send(is_new=form["name"], code="OTHER")


@pytest.mark.sweep
def test_a_register_of_two_hundred_holders_is_one_save(send):
    blank = dict.fromkeys(["id", "version", "remove", "inn", "nominee", "encumbered", "restricted"], "")
    Entity.objects.bulk_create(Entity(code=f"P{n}", name=f"P{n}", kind="person") for n in range(200))
    rows = [blank | {"holder": f"P{n}", "shares": "1", "kind": "person"} for n in range(200)]
    assert "Rows added or changed: 200" in send(rows).text


def test_a_row_taken_from_the_register_shown_goes_into_an_empty_one(send, register):
    row = json.loads(grid_cells(register.holdings.get(holder__code="BIG"))) | {"shares": "700"}
    assert provisional(send([row], target="empty", date="30.09.2025", source="The registrar")) == Decimal("0.3")
    assert register.holdings.get(holder__code="BIG").shares == 600


def test_each_company_in_a_sum_of_stakes_has_the_holder_excluded_through_it():
    ledger.entity("STATE", "state")
    ledger.register(ledger.share(), {"HOLDER": 40})
    stakes = [("STATE", "MID", 60), ("MID", "LOW", 60), ("LOW", "HOLDER", 30), ("STATE", "HOLDER", 25)]
    for owner, owned, share in [*stakes, ("MINOR", "HOLDER", 10)]:
        ledger.relate(owner, "owns", owned, share=share)

    def through(code):
        found = exposures(ledger.entity(code), ledger.REGISTER_DAY)
        return [each.excluded_through for each in found if each.standing.version.methodology.code == "petersburg"]

    assert [through(code) for code in ("STATE", "MID", "LOW")] == [[Decimal("0.04")]] * 3
    assert not any(through("MINOR"))
